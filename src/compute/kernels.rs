//! The kernels, the WGSL files that make up each, and the shapes in which they are launched.

use super::BufferId;

/// What a kernel gives one workgroup to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grid {
    Tiles,
    Cloths,
    /// One workgroup in all.
    Whole,
    /// A thread for each cloth.
    ClothSlots,
    ClothPoints,
    ColliderPoints,
    ClothLeaves,
    /// A thread for each four leaves.
    Twigs,
    /// A thread for each constraint of one colour.
    Colour,
    /// A thread for each record.
    List(BufferId),
    /// Of a list that is as long as the caller says.
    Items64,
    Items256,
}

macro_rules! stages {
    ($($stage:ident over $grid:ident $(($list:ident))?: $folder:literal / $name:literal $(+ $file:literal)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum KernelId { $($stage),* }

        impl KernelId {
            pub const ALL: &[Self] = &[$(Self::$stage),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$stage => $name),* }
            }

            pub(super) fn grid(self) -> Grid {
                match self { $(Self::$stage => Grid::$grid $((BufferId::$list))?),* }
            }

            pub fn source(self) -> &'static str {
                match self {
                    $(Self::$stage => concat!(
                        include_str!("../../shaders/shared/types.wgsl"),
                        include_str!("../../shaders/shared/contact_types.wgsl"),
                        include_str!("../../shaders/shared/wear_types.wgsl"),
                        include_str!("../../shaders/shared/method_types.wgsl"),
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
    Grip over Tiles: "world" / "pin_offset" + "shared/tile" + "shared/rigid";
    Predict over Tiles: "solve" / "predict" + "shared/tile" + "shared/cluster" + "shared/history" + "shared/rigid" + "solve/work"
        + "contact/solid" + "contact/collider" + "contact/friction" + "contact/constrain";
    HingeAngles over Tiles: "solve" / "hinge_angles" + "shared/tile" + "solve/work" + "solve/hinge";
    HingeMoments over Tiles: "solve" / "hinge_moments" + "shared/tile";
    Assemble over Tiles: "solve" / "assemble" + "shared/tile" + "shared/cluster" + "shared/history" + "solve/work" + "solve/membrane"
        + "solve/air" + "solve/region" + "solve/block" + "solve/membrane_model" + "solve/row";
    Begin over Cloths: "solve" / "begin" + "solve/phase" + "solve/levels";
    Join over ClothSlots: "solve" / "join";
    Product over Tiles: "solve" / "product" + "shared/tile" + "shared/cluster" + "shared/history" + "solve/phase" + "solve/work"
        + "contact/links" + "solve/multiply";
    Reduce over Cloths: "solve" / "reduce" + "solve/phase" + "solve/levels" + "solve/island" + "solve/coarse"
        + "solve/recurrence";
    Update over Tiles: "solve" / "update" + "shared/tile" + "shared/cluster" + "solve/phase" + "solve/work"
        + "solve/descend";
    Finish over Cloths: "solve" / "finish" + "shared/tile" + "shared/cluster" + "shared/history" + "solve/phase"
        + "solve/work" + "contact/links" + "solve/multiply" + "method/far_pull" + "solve/descend" + "solve/levels"
        + "solve/island" + "solve/coarse" + "solve/recurrence";
    Rouse over Cloths: "solve" / "rouse" + "solve/levels";
    LineSearchSums over Tiles: "solve" / "audit" + "shared/tile" + "shared/history" + "solve/work" + "solve/membrane"
        + "solve/guard" + "solve/region";
    Conclude over Cloths: "solve" / "conclude" + "solve/phase" + "solve/levels" + "solve/island" + "solve/guard";
    Advance over Tiles: "solve" / "advance" + "shared/tile" + "shared/history" + "shared/rigid" + "solve/phase"
        + "solve/work" + "contact/solid" + "contact/collider" + "contact/friction" + "contact/settle";
    Load over List(Loads): "solve" / "load" + "shared/history" + "solve/work";

    Remember over Tiles: "method" / "remember" + "shared/tile" + "solve/membrane" + "solve/hinge" + "method/material";
    Open over Tiles: "method" / "open" + "shared/tile";
    Tally over Tiles: "method" / "tally" + "shared/tile";
    Choose over Tiles: "method" / "choose" + "shared/tile" + "shared/history" + "solve/work";
    Align over Cloths: "method" / "align" + "solve/levels" + "shared/rigid";
    Flex over Tiles: "method" / "flex" + "shared/tile" + "solve/membrane" + "solve/hinge" + "method/material";
    Respond over Tiles: "method" / "respond" + "shared/tile" + "solve/membrane" + "solve/membrane_model" + "solve/region"
        + "solve/block" + "method/material" + "method/strain";
    Tense over Tiles: "method" / "tense" + "shared/tile" + "solve/block" + "method/spring";
    Reflex over Tiles: "method" / "reflex" + "shared/tile";
    Complete over Tiles: "method" / "complete" + "shared/tile" + "shared/cluster" + "shared/history" + "solve/work" + "solve/membrane"
        + "solve/air" + "solve/block" + "solve/row";
    Pull over Tiles: "method" / "pull" + "shared/tile" + "shared/cluster" + "solve/phase" + "solve/work"
        + "method/far_pull";
    Project over Colour: "method" / "project" + "solve/membrane" + "solve/hinge" + "method/spring";
    Keep over Tiles: "method" / "keep" + "shared/tile" + "solve/work" + "method/kept";
    Rewind over Tiles: "method" / "rewind" + "shared/tile" + "solve/work" + "method/kept";
    Simplify over Tiles: "method" / "simplify" + "shared/tile" + "solve/work";
    Factor over Tiles: "method" / "factor" + "shared/tile" + "solve/work" + "solve/block";
    Sweep over Tiles: "method" / "sweep" + "shared/tile" + "shared/cluster" + "solve/phase" + "solve/work" + "solve/block";
    Stored over Items64: "method" / "stored" + "world/query" + "world/bent";

    Import over Items256: "contact" / "import" + "contact/counters";
    Reshape over Items64: "contact" / "reshape";
    Pose over ColliderPoints: "contact" / "pose" + "shared/rigid";
    Place over ClothPoints: "contact" / "place" + "shared/history" + "shared/rigid" + "solve/work" + "contact/solid"
        + "contact/collider" + "contact/point_atomics";
    Refit over Twigs: "contact" / "refit" + "contact/tree" + "contact/fit" + "contact/face" + "contact/layers";
    Crown over Whole: "contact" / "crown" + "contact/tree" + "contact/fit" + "contact/counters";
    Spread over Whole: "contact" / "spread" + "contact/tree" + "contact/walk" + "contact/layers" + "contact/counters";
    Detect over ClothLeaves: "contact" / "detect" + "contact/tree" + "contact/walk" + "contact/face" + "contact/layers"
        + "contact/nearest" + "contact/pair" + "contact/crossing" + "contact/snag" + "contact/spring"
        + "contact/point_atomics" + "contact/counters";
    Rescue over ClothPoints: "contact" / "rescue" + "contact/snag" + "contact/tree" + "contact/walk" + "contact/face" + "contact/layers"
        + "contact/nearest" + "contact/probe" + "contact/spring" + "contact/point_atomics"
        + "contact/counters";
    Cushion over ClothPoints: "contact" / "cushion" + "shared/rigid" + "contact/solid" + "contact/tree"
        + "contact/walk" + "contact/face" + "contact/layers" + "contact/nearest" + "contact/probe" + "contact/locate"
        + "contact/spring" + "contact/point_atomics" + "contact/counters";
    Enlist over Tiles: "contact" / "enlist" + "contact/friction" + "contact/traction" + "contact/point_atomics" + "contact/counters";
    Gather over Tiles: "contact" / "gather" + "shared/tile" + "shared/cluster" + "solve/work" + "contact/links" + "contact/point_atomics";
    Fold over Tiles: "contact" / "fold" + "shared/tile" + "solve/block" + "solve/work" + "contact/links";
    Push over Tiles: "contact" / "push" + "solve/phase" + "solve/work" + "contact/links" + "contact/counters";
    Land over Tiles: "contact" / "land" + "shared/tile" + "shared/history" + "solve/phase" + "solve/work"
        + "contact/links" + "contact/friction";
    Stray over ClothPoints: "contact" / "stray" + "contact/net" + "contact/tree" + "contact/grow" + "contact/point_atomics"
        + "contact/counters";
    Verify over ClothLeaves: "contact" / "verify" + "contact/net" + "contact/tree" + "contact/grow" + "contact/walk"
        + "contact/face" + "contact/layers" + "contact/nearest" + "contact/pair" + "contact/check" + "contact/point_atomics" + "contact/counters";
    Resolve over Whole: "contact" / "resolve" + "contact/net" + "contact/tree" + "contact/grow" + "contact/walk"
        + "contact/face" + "contact/layers" + "contact/nearest" + "contact/pair" + "contact/check" + "contact/point_atomics" + "contact/counters";
    Weigh over Tiles: "contact" / "weigh" + "shared/tile" + "shared/history" + "shared/rigid" + "solve/phase"
        + "solve/work" + "contact/solid" + "contact/collider" + "contact/links";

    Skin over List(SkinnedPoints): "wear" / "skin" + "wear/blend";
    Bind over List(Leashes): "wear" / "bind" + "wear/facet" + "contact/tree" + "contact/walk" + "contact/face" + "contact/layers"
        + "contact/nearest" + "contact/probe";
    Aim over List(Leashes): "wear" / "aim" + "wear/blend" + "wear/facet";
    Lead over List(Leashes): "wear" / "lead" + "wear/limit" + "shared/rigid";
    Restrain over List(Leashes): "wear" / "restrain" + "wear/limit" + "shared/rigid" + "shared/history" + "solve/work";
    Show over List(Leashes): "wear" / "show";
    Carry over Tiles: "wear" / "carry" + "shared/tile" + "shared/rigid";
    Ease over Tiles: "wear" / "ease" + "shared/tile" + "shared/history" + "solve/work";
    Inflate over List(PressureVertex): "wear" / "inflate" + "shared/history" + "solve/work";
    SewnCorner over List(Stitches): "wear" / "stitch";
    Teleport over Tiles: "wear" / "jump" + "shared/tile" + "shared/rigid";

    Rail over List(Rails): "constraint" / "rail" + "shared/rigid" + "shared/cluster" + "shared/history" + "solve/work";
    ConstraintEntry over List(Ties): "constraint" / "tie" + "shared/rigid" + "contact/layers" + "contact/spring" + "contact/point_atomics"
        + "contact/counters";
    Wind over List(Strands): "body" / "wind" + "world/vertices" + "world/published";
    Fly over List(Motes): "body" / "fly" + "body/birth" + "shared/rigid" + "contact/solid" + "contact/tree"
        + "contact/walk" + "contact/face" + "contact/layers";
    Scatter over List(Motes): "body" / "scatter" + "shared/rigid" + "world/vertices";

    Publish over Tiles: "world" / "publish" + "shared/tile" + "shared/rigid" + "world/interpolated" + "world/vertices" + "world/published";
    Embed over List(Seats): "world" / "embed" + "world/vertices" + "world/published";
    Refine over List(Samples): "world" / "refine" + "world/vertices" + "world/published" + "shared/rigid" + "contact/solid" + "contact/tree"
        + "contact/walk" + "contact/face" + "contact/layers" + "contact/nearest" + "contact/probe" + "contact/locate";
    Export over Items256: "world" / "export";
    Bounds over Items64: "world" / "bounds" + "world/query";
    Energy over Items64: "world" / "energy" + "world/query" + "world/bent" + "solve/membrane" + "solve/region";
    Pick over Items64: "world" / "pick" + "world/query" + "shared/rigid" + "world/interpolated";
}

impl KernelId {
    pub fn items_a_group(self) -> u32 {
        match self.grid() {
            Grid::Tiles | Grid::Cloths | Grid::Whole => 1,
            Grid::Items256 => 256,
            _ => 64,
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

/// Mesa's software driver stops a shader's loops after 65,535 turns in all, until version 25.
pub(crate) fn cuts_loops_short(device: &wgpu::Device) -> bool {
    let info = device.adapter_info();
    let version = info.driver_info.split_once("Mesa ").and_then(|(_, rest)| rest.split('.').next()?.parse().ok());
    info.name.contains("llvmpipe") && version.is_some_and(|major: u32| major < 25)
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
