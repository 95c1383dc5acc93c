//! GarmentCode specifications of the tests' own.

/// A skirt for the mannequin: two trapezoids with a waist of 74 cm, and a stitch on each side.
pub const SKIRT: &str = r#"{
  "pattern": {
    "panels": {
      "front": {
        "translation": [0, 110, 22], "rotation": [0, 0, 0], "label": "leg",
        "vertices": [[-18.5, 0], [-30, -35], [30, -35], [18.5, 0]],
        "edges": [
          { "endpoints": [0, 1] },
          { "endpoints": [1, 2], "curvature": { "type": "circle", "params": [90, 0, 1] } },
          { "endpoints": [2, 3] },
          { "endpoints": [3, 0], "label": "lower_interface" }
        ]
      },
      "back": {
        "translation": [0, 110, -22], "rotation": [0, 180, 0], "label": "leg",
        "vertices": [[-18.5, 0], [-30, -35], [30, -35], [18.5, 0]],
        "edges": [
          { "endpoints": [0, 1] },
          { "endpoints": [1, 2], "curvature": { "type": "quadratic", "params": [[0.5, -0.15]] } },
          { "endpoints": [2, 3] },
          { "endpoints": [3, 0], "label": "lower_interface" }
        ]
      }
    },
    "stitches": [
      [{ "panel": "front", "edge": 0 }, { "panel": "back", "edge": 2 }],
      [{ "panel": "front", "edge": 2 }, { "panel": "back", "edge": 0 }]
    ],
    "panel_order": ["front", "back"]
  },
  "properties": { "curvature_coords": "relative", "units_in_meter": 100 }
}"#;
