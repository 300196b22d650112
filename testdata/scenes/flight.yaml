# A marker circles the lantern while the camera rises.
version: 1
size: 480
background: white
target: [0, 1, 0]
fov: 35
keyframes:
  - {frame: 0, eye: [0, 1.2, 6]}
  - {frame: 35, eye: [3, 4, 4]}
objects:
  - ../samples/lantern.glb
  - name: marker
    file: ../samples/marker.obj
    transform: scale 0.5; translate 0.9,0.8,0
    keyframes:
      - {frame: 0}
      - {frame: 12, transform: rotate y 120}
      - {frame: 24, transform: rotate y 240}
      - {frame: 35, transform: rotate y 350}
