//! The kernels, the WGSL files that make up each, and the shapes in which they are launched.

/// What a kernel gives one workgroup to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grid {
    Tiles,
    Cloths,
    /// Of a list that is as long as the caller says.
    Items64,
    Items256,
}

macro_rules! stages {
    ($($stage:ident over $grid:ident: $folder:literal / $name:literal $(+ $file:literal)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Stage { $($stage),* }

        impl Stage {
            pub const ALL: &[Self] = &[$(Self::$stage),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$stage => $name),* }
            }

            pub(super) fn grid(self) -> Grid {
                match self { $(Self::$stage => Grid::$grid),* }
            }

            pub fn source(self) -> &'static str {
                match self {
                    $(Self::$stage => concat!(
                        include_str!("../../shaders/shared/types.wgsl"),
                        include_str!("../../shaders/shared/math.wgsl"),
                        include_str!("../../shaders/shared/step.wgsl"),
                        $(include_str!(concat!("../../shaders/", $file, ".wgsl")),)*
                        include_str!(concat!("../../shaders/", $folder, "/", $name, ".wgsl")),
                    )),*
                }
            }
        }
    };
}

stages! {
    Grip over Tiles: "world" / "grip" + "shared/tile" + "shared/rigid";
    Predict over Tiles: "solve" / "predict" + "shared/tile" + "shared/rigid" + "solve/work"
        + "contact/collider" + "contact/friction" + "contact/constrain";
    HingeAngles over Tiles: "solve" / "hinge_angles" + "shared/tile" + "solve/work" + "solve/hinge";
    HingeMoments over Tiles: "solve" / "hinge_moments" + "shared/tile";
    Assemble over Tiles: "solve" / "assemble" + "shared/tile" + "solve/work" + "solve/membrane" + "solve/air";
    Begin over Cloths: "solve" / "begin" + "solve/phase" + "solve/levels";
    Product over Tiles: "solve" / "product" + "shared/tile" + "solve/phase" + "solve/work";
    Reduce over Cloths: "solve" / "reduce" + "solve/phase" + "solve/levels" + "solve/coarse";
    Update over Tiles: "solve" / "update" + "shared/tile" + "solve/phase" + "solve/work";
    Audit over Tiles: "solve" / "audit" + "shared/tile" + "solve/work" + "solve/membrane" + "solve/guard";
    Conclude over Cloths: "solve" / "conclude" + "solve/phase" + "solve/levels" + "solve/guard";
    Advance over Tiles: "solve" / "advance" + "shared/tile" + "shared/rigid" + "solve/phase" + "solve/work"
        + "contact/collider" + "contact/friction" + "contact/settle";
    Publish over Tiles: "world" / "publish" + "shared/tile" + "shared/rigid" + "world/shown";
    Load over Items256: "solve" / "load" + "solve/work";
    Export over Items256: "world" / "export";
    Bounds over Items64: "world" / "bounds" + "world/query";
    Energy over Items64: "world" / "energy" + "world/query" + "solve/membrane";
    Pick over Items64: "world" / "pick" + "world/query" + "shared/rigid" + "world/shown";
}

impl Stage {
    pub fn items_a_group(self) -> u32 {
        match self.grid() {
            Grid::Tiles | Grid::Cloths => 1,
            Grid::Items64 => 64,
            Grid::Items256 => 256,
        }
    }
}

/// How work is dealt to threads. Both shapes run the same WGSL.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LaunchShape {
    /// A thread for each vertex, as a GPU needs.
    Wide,
    /// A thread for each cluster, and few barriers, which cost a software driver dearly.
    Serial,
}

impl LaunchShape {
    /// By the adapter's type, unless `TOILE_LAUNCH_SHAPE` is `wide` or `serial`.
    pub fn of(device: &wgpu::Device) -> Self {
        match std::env::var("TOILE_LAUNCH_SHAPE").as_deref() {
            Ok("wide") => Self::Wide,
            Ok("serial") => Self::Serial,
            _ if device.adapter_info().device_type == wgpu::DeviceType::Cpu => Self::Serial,
            _ => Self::Wide,
        }
    }

    pub(super) fn constants(self) -> [(&'static str, f64); 2] {
        let (thread_vertices, cloth_threads) = match self {
            Self::Wide => (1, 256),
            Self::Serial => (super::layout::CLUSTER_VERTICES, 8),
        };
        [("THREAD_VERTICES", thread_vertices.into()), ("CLOTH_THREADS", cloth_threads.into())]
    }
}
