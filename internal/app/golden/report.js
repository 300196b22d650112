// @ts-check
// Adds a slider, zoom and panning to each comparison. Without it the pictures still show.
"use strict";

const MAX_SCALE = 64;

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
function find(parent, selector, kind) {
  const element = parent.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`no ${selector}`);
  return element;
}

/**
 * @param {string} id
 * @returns {DocumentFragment}
 */
function copyOf(id) {
  return document.importNode(find(document, id, HTMLTemplateElement).content, true);
}

/** The one view that all panes of a comparison share. */
class View {
  /** @param {HTMLElement} section */
  constructor(section) {
    this.section = section;
    this.pane = find(section, ".pane", HTMLElement);
    this.control = find(section, ".zoom", HTMLInputElement);
    this.width = Number(section.dataset.width);
    this.height = Number(section.dataset.height);
    // The point of the picture at the middle of a pane, and screen pixels to one of its pixels.
    this.x = this.y = 0;
    this.scale = 1;
  }

  /** @returns {number} the scale at which the whole picture just shows */
  fitting() {
    return Math.min(MAX_SCALE, this.pane.clientWidth / Math.max(this.width, this.height));
  }

  /** @returns {void} */
  fit() {
    this.show(this.width / 2, this.height / 2, this.fitting());
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} scale
   * @returns {void}
   */
  show(x, y, scale) {
    this.x = Math.min(Math.max(x, 0), this.width);
    this.y = Math.min(Math.max(y, 0), this.height);
    this.scale = this.allowed(scale);
    const half = this.pane.clientWidth / 2;
    const shift = `${half - this.x * this.scale}px, ${half - this.y * this.scale}px`;
    this.section.style.setProperty("--view", `translate(${shift}) scale(${this.scale})`);
    this.section.style.setProperty("--sampling", this.scale < 1 ? "auto" : "pixelated");
    this.control.min = String(Math.log2(this.allowed(0)));
    this.control.max = String(Math.log2(MAX_SCALE));
    this.control.value = String(Math.log2(this.scale));
    find(this.section, "output", HTMLOutputElement).value = `${Math.round(this.scale * 100)}%`;
  }

  /**
   * @param {number} scale
   * @returns {number}
   */
  allowed(scale) {
    return Math.min(Math.max(scale, Math.min(1, this.fitting())), MAX_SCALE);
  }

  /**
   * Zooms so that the point under the pointer stays where it is.
   * @param {HTMLElement} pane
   * @param {MouseEvent} pointer
   * @param {number} factor
   * @returns {void}
   */
  zoomAt(pane, pointer, factor) {
    const box = pane.getBoundingClientRect();
    const scale = this.allowed(this.scale * factor);
    const pull = 1 / this.scale - 1 / scale;
    const right = pointer.clientX - box.left - box.width / 2;
    const down = pointer.clientY - box.top - box.height / 2;
    this.show(this.x + right * pull, this.y + down * pull, scale);
  }
}

/**
 * @param {HTMLElement} section
 * @returns {void}
 */
function addSlider(section) {
  const expected = section.querySelector(".expected img");
  const actual = section.querySelector(".actual img");
  if (!expected || !actual) return;
  const slider = copyOf("#slider");
  find(slider, ".pane", HTMLElement).prepend(expected.cloneNode());
  find(slider, ".layer", HTMLElement).append(actual.cloneNode());
  const split = find(slider, "input", HTMLInputElement);
  split.addEventListener("input", () => section.style.setProperty("--split", `${split.value}%`));
  find(section, ".panes", HTMLElement).append(slider);
}

/**
 * @param {HTMLElement} pane
 * @param {View} view
 * @returns {void}
 */
function followPointer(pane, view) {
  pane.addEventListener("pointerdown", (event) => pane.setPointerCapture(event.pointerId));
  pane.addEventListener("pointermove", (event) => {
    if (!pane.hasPointerCapture(event.pointerId)) return;
    view.show(view.x - event.movementX / view.scale, view.y - event.movementY / view.scale, view.scale);
  });
  pane.addEventListener("dblclick", (event) => view.zoomAt(pane, event, 3));
  pane.addEventListener("wheel", (event) => {
    // The bare wheel must go on scrolling the page. A pinch arrives with ctrlKey set.
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    view.zoomAt(pane, event, event.deltaY < 0 ? 1.25 : 0.8);
  }, { passive: false });
}

/**
 * @param {HTMLElement} section
 * @returns {void}
 */
function enliven(section) {
  section.classList.add("live");
  addSlider(section);
  find(section, ".panes", HTMLElement).before(copyOf("#controls"));
  const view = new View(section);
  for (const pane of section.querySelectorAll(".pane")) {
    if (pane instanceof HTMLElement) followPointer(pane, view);
  }
  view.control.addEventListener("input", () => view.show(view.x, view.y, 2 ** Number(view.control.value)));
  find(section, ".fit", HTMLElement).addEventListener("click", () => view.fit());
  const worst = find(section, ".worst", HTMLElement);
  worst.hidden = section.dataset.worstX === undefined;
  worst.addEventListener("click", () =>
    view.show(Number(section.dataset.worstX) + 0.5, Number(section.dataset.worstY) + 0.5, 16));
  const backdrop = find(section, "select", HTMLSelectElement);
  backdrop.addEventListener("input", () => section.style.setProperty("--backdrop", backdrop.value));
  new ResizeObserver(() => view.fit()).observe(view.pane);
}

for (const section of document.querySelectorAll("section[data-width]")) {
  if (section instanceof HTMLElement) enliven(section);
}
