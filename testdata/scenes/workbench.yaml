# Three files, one of them used three times.
version: 1
size: 1200x750
background: "#f4f1ec"
ground: true
elevation: 18
objects:
  - name: lantern
    file: ../samples/lantern.glb
  - name: marker
    file: ../samples/marker.obj
    transform: scale 0.7; translate -1.7,0.05,0.1
  - name: flanges
    transform: translate 1.3,0,0.1
    material: {color: "#d9dde3", metallic: 1, roughness: 0.35}
    children:
      - &flange
        name: steel
        file: ../samples/flange.stl
        transform: rotate x -90; scale 0.012
      - <<: *flange
        name: painted
        transform: rotate x -90; scale 0.008; translate -0.6,0,1
        color: "#c8452d"
      - <<: *flange
        name: brass
        transform: rotate x -90; scale 0.006; translate 0.3,0,1
        material: {color: "#f5c56b", metallic: 1, roughness: 0.25}
