//! The named fabrics. `docs/fabrics.md` says where their figures come from.

use super::properties::Fabric;

const fn preset(density: f32, stretch: [f32; 2], shear: f32, bend: [f32; 2], friction: f32) -> Fabric {
    Fabric {
        density,
        stretch,
        shear,
        locking_angle: None,
        locking_ratio: 30.0,
        bend,
        poisson: 0.0,
        damping: 0.002,
        thickness: 0.002,
        friction,
        stretch_curves: [None; 2],
        shear_curve: None,
        bend_curve: None,
        hysteresis: 0.0,
        yield_curvature: None,
        strain_limit: None,
    }
}

impl Fabric {
    const fn locking_at(self, degrees: f32) -> Self {
        Self { locking_angle: Some(degrees), ..self }
    }

    /// For a [rope](crate::ClothMesh::rope), whose properties are per unit length: `density` is in kg/m, the
    /// first `stretch` in N and the first `bend` in N·m², and `thickness` is the diameter.
    /// The preset is a soft nylon rope of 10 mm.
    pub const ROPE: Self = Self {
        density: 0.06,
        stretch: [5000.0; 2],
        shear: 0.0,
        locking_angle: None,
        bend: [1e-4; 2],
        thickness: 0.01,
        ..Self::COTTON
    };
    /// For [jelly](crate::ClothMesh::jelly), whose properties are per unit volume: `density` is in kg/m³, and the
    /// first `stretch` is Young's modulus in Pa.
    pub const JELLY: Self = Self {
        density: 1000.0,
        stretch: [2e4; 2],
        shear: 0.0,
        locking_angle: None,
        bend: [0.0; 2],
        damping: 0.005,
        ..Self::COTTON
    };
    /// A plain cotton weave of 220 g/m².
    pub const COTTON: Self = preset(0.22, [4033.0, 4070.0], 105.0, [23e-6, 20e-6], 0.4).locking_at(15.0);
    /// A light, limp silk of 83 g/m².
    pub const SILK: Self = preset(0.083, [774.0, 1790.0], 15.0, [1.6e-6, 2.4e-6], 0.25).locking_at(20.0);
    /// A denim of 324 g/m².
    pub const DENIM: Self = preset(0.324, [411.0, 2028.0], 53.0, [48e-6, 68e-6], 0.45).locking_at(12.0);
    /// A heavy wool coating of 481 g/m².
    pub const WOOL: Self = preset(0.481, [2930.0, 2840.0], 100.0, [28e-6, 22e-6], 0.5).locking_at(15.0);
    /// A stretchy T-shirt knit of 187 g/m².
    pub const KNIT: Self = preset(0.187, [33.0, 69.0], 37.0, [3.6e-6, 6.2e-6], 0.45);
    /// A garment leather of 700 g/m².
    pub const LEATHER: Self = preset(0.7, [1e4, 1e4], 4e3, [4e-4, 4e-4], 0.5);
    /// A polyester tablecloth of 128 g/m², which shears easily.
    pub const POLYESTER: Self = preset(0.128, [4004.0, 4055.0], 19.0, [13e-6, 8e-6], 0.3).locking_at(15.0);
    /// Office paper of 80 g/m². It keeps no crease unless it is given a `yield_curvature`.
    pub const PAPER: Self = preset(0.08, [5e4, 2.5e4], 1.5e4, [4e-4, 2e-4], 0.35);

    /// Every preset, with the name that scene files use.
    pub const PRESETS: &[(&str, Self)] = &[
        ("cotton", Self::COTTON),
        ("silk", Self::SILK),
        ("denim", Self::DENIM),
        ("wool", Self::WOOL),
        ("knit", Self::KNIT),
        ("leather", Self::LEATHER),
        ("polyester", Self::POLYESTER),
        ("paper", Self::PAPER),
    ];

    /// The preset with this name, in any letter case.
    pub fn preset(name: &str) -> Option<Self> {
        let found = Self::PRESETS.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|&(_, fabric)| fabric)
    }
}
