//! The list of kernels: each one's file under `shaders`, and the grid that it is dispatched over.

use super::buffers::BufferId;

/// What a kernel's workgroups or threads stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grid {
    /// A workgroup for each tile of vertices.
    Tiles,
    /// The same, with one more for each rigid body's rows.
    SolvedTiles,
    /// A workgroup for each cloth.
    Cloths,
    /// A row of such workgroups for each core of a CPU adapter.
    ClothsByCores,
    /// One workgroup in all.
    Single,
    /// A thread for each cloth.
    ClothSlots,
    /// A thread for each cloth vertex in the BVH.
    ClothPoints,
    /// A thread for each collider vertex in the BVH.
    ColliderPoints,
    /// A thread for each collider leaf in the BVH.
    ColliderLeaves,
    /// A thread for each collider slot, up to the last rigid body's.
    Bodies,
    /// A thread for as many cloth leaves as the launch shape says.
    LeafGroups,
    /// The same, in workgroups of 256.
    LeafGroups256,
    /// A thread for each BVH node just above the leaves.
    LeafParents,
    /// A thread for each XPBD constraint of one colour.
    Colour,
    /// A thread for each record of a buffer.
    List(BufferId),
    /// As many threads as the caller asks for, in workgroups of 64.
    Items64,
    /// As many threads as the caller asks for, in workgroups of 256.
    Items256,
}

macro_rules! kernels {
    ($($kernel:ident: $path:literal over $grid:ident $(($list:ident))?;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum KernelId { $($kernel),* }

        impl KernelId {
            pub const ALL: &[Self] = &[$(Self::$kernel),*];

            pub fn name(self) -> &'static str {
                match self { $(Self::$kernel => $path),* }
            }

            pub(super) fn grid(self) -> Grid {
                match self { $(Self::$kernel => Grid::$grid $((BufferId::$list))?),* }
            }

            /// The kernel's WGSL with its imports, as `build.rs` joined them.
            pub fn source(self) -> &'static str {
                match self { $(Self::$kernel => include_str!(concat!(env!("OUT_DIR"), "/", $path, ".wgsl"))),* }
            }
        }
    };
}

kernels! {
    Advance: "solver/advance" over Tiles;
    BeginStages: "solver/begin_stages" over Tiles;
    CompactRows: "solver/compact_rows" over Tiles;
    EvaluationPoint: "solver/evaluation_point" over Tiles;
    ExplicitStage: "solver/explicit_stage" over Tiles;
    LineSearchApply: "solver/line_search_apply" over Cloths;
    LineSearchSample: "solver/line_search_sample" over Tiles;
    MergeIslands: "solver/merge_islands" over ClothSlots;
    NewtonRestore: "solver/newton_restore" over Tiles;
    NewtonSave: "solver/newton_save" over Tiles;
    OverwriteState: "solver/overwrite_state" over List(StateEdits);
    Predict: "solver/predict" over Tiles;
    Sleep: "solver/sleep" over Cloths;
    XpbdProject: "solver/xpbd" over Colour;
    PcgInit: "solver/pcg/init" over Cloths;
    PcgReduce: "solver/pcg/reduce" over Cloths;
    PcgSingleWorkgroup: "solver/pcg/single_workgroup" over Cloths;
    PcgWorkSharing: "solver/pcg/work_sharing" over ClothsByCores;
    ResidualTest: "solver/pcg/residual_test" over Cloths;
    Spmv: "solver/pcg/spmv" over SolvedTiles;
    SpmvContacts: "solver/pcg/spmv_contacts" over SolvedTiles;
    SpmvSealedAir: "solver/pcg/spmv_sealed_air" over Cloths;
    SpmvSprings: "solver/pcg/spmv_springs" over Tiles;
    PcgUpdate: "solver/pcg/update" over SolvedTiles;
    StickVertices: "solver/decomposition/stick" over Tiles;
    InitComponents: "solver/decomposition/init" over Tiles;
    UnionComponents: "solver/decomposition/union" over List(Components);
    UnionSealed: "solver/decomposition/union_sealed" over Cloths;
    CountComponents: "solver/decomposition/count" over List(Components);
    SolveSmallComponents: "solver/decomposition/solve_small" over List(Components);
    NumberComponents: "solver/decomposition/number" over List(Components);
    ReleaseVertices: "solver/decomposition/release" over Cloths;
    IcholFactor: "solver/preconditioner/ichol_factor" over Tiles;
    IcholSolve: "solver/preconditioner/ichol_solve" over Tiles;
    JacobiDiagonal: "solver/preconditioner/jacobi" over Tiles;

    AssembleFused: "forces/assemble_fused" over Tiles;
    AssembleGeneral: "forces/assemble_general" over Tiles;
    BendingLinearise: "forces/bending_linearise" over Tiles;
    Corotation: "forces/corotation" over Cloths;
    ExternalForces: "forces/external" over List(Loads);
    HingeAngles: "forces/hinge_angles" over Tiles;
    HingeAnglesGeneral: "forces/hinge_angles_general" over Tiles;
    HingeMoments: "forces/hinge_moments" over Tiles;
    MembraneGeneral: "forces/membrane_general" over Tiles;
    Pressure: "forces/pressure" over List(PressureVertices);
    RestScale: "forces/rest_scale" over List(ScaledCorners);
    RopeDrag: "forces/rope_drag" over List(RopeVertices);
    SealedAir: "forces/sealed_air" over Cloths;
    SettleDamping: "forces/settle_damping" over Tiles;
    SpringForces: "forces/spring_forces" over Tiles;
    UpdateInternalState: "forces/update_internal_state" over Tiles;

    ClothPaths: "collision/cloth_paths" over ClothPoints;
    ColliderPaths: "collision/collider_paths" over ColliderPoints;
    DeformCollider: "collision/deform_collider" over Items64;
    FindContacts: "collision/find_contacts" over LeafGroups;
    GenerateContacts: "collision/generate_contacts" over Tiles;
    ImportVertices: "collision/import_vertices" over Items256;
    Pinch: "collision/pinch" over ClothPoints;
    PropagateWake: "collision/propagate_wake" over Single;
    Reaction: "collision/reaction" over Tiles;
    SelfCulling: "collision/self_culling" over ClothPoints;
    RefitLeaves: "collision/bvh/refit_leaves" over LeafParents;
    RefitTop: "collision/bvh/refit_top" over Single;
    CcdQueue: "collision/ccd/queue" over ClothPoints;
    CcdRounds: "collision/ccd/rounds" over LeafGroups256;
    BendEdges: "collision/refinement/bend_edges" over List(BentEdges);
    BentEdgeContacts: "collision/refinement/edge_contacts" over List(BentEdges);
    BentRestShape: "collision/refinement/rest_shape" over List(BentTriangles);
    AssembleContacts: "collision/response/assemble" over Tiles;
    InelasticImpact: "collision/response/inelastic_impact" over Tiles;
    LinkContacts: "collision/response/link" over SolvedTiles;
    SoftPenalty: "collision/response/soft_penalty" over ClothPoints;
    SortContacts: "collision/response/sort_and_sum" over Tiles;
    SmoothTangles: "collision/untangle/smooth" over ClothPoints;
    Depenetrate: "collision/untangle/depenetrate" over ClothPoints;

    AdvanceBodies: "bodies/advance" over Bodies;
    AssembleBodies: "bodies/assemble" over Bodies;
    BodyLineSearchSample: "bodies/line_search_sample" over Bodies;
    BodyPaths: "bodies/paths" over ColliderPoints;
    CaptureBodyPins: "bodies/capture_pins" over List(BodyPins);
    CoupleBodies: "bodies/couple" over SolvedTiles;
    EditBodies: "bodies/edit" over List(BodyEdits);
    FindBodyContacts: "bodies/find_contacts" over ColliderLeaves;
    FinishBodies: "bodies/finish" over Bodies;
    PinToBodies: "bodies/pins" over List(BodyPins);
    PredictBodies: "bodies/predict" over Bodies;
    QueueBodies: "bodies/queue" over ColliderLeaves;
    WriteBodyPoses: "bodies/write_poses" over Bodies;

    CapturePins: "constraints/capture_pins" over Tiles;
    CentrePins: "constraints/centre_pins" over List(CentredVertices);
    PointLinePlane: "constraints/point_line_plane" over List(VertexConstraints);
    ProjectTies: "constraints/project_ties" over List(TieMembers);
    StrainLimit: "constraints/strain_limit" over Tiles;
    VertexPair: "constraints/vertex_pair" over List(PairConstraints);

    SewingRestShape: "sewing/rest_shape" over List(SewnCorners);
    SewingSupport: "sewing/support" over List(SewingSupports);
    Stitches: "sewing/stitches" over List(Stitches);
    WeldSeams: "sewing/weld" over List(SeamWelds);

    BindSurface: "character/bind_surface" over List(MotionLimits);
    DisplayTargets: "character/display_targets" over List(MotionLimits);
    InertiaScale: "character/inertia_scale" over Tiles;
    LimitPenalty: "character/limit_penalty" over List(MotionLimits);
    MoveKinematic: "character/move_kinematic" over List(MotionLimits);
    SkinColliders: "character/skin_colliders" over List(SkinnedPoints);
    SkinTargets: "character/skin_targets" over List(MotionLimits);
    Teleport: "character/teleport" over Tiles;

    Aabb: "output/aabb" over Items64;
    CopyVertices: "output/copy_vertices" over Items256;
    Embed: "output/embed" over List(EmbeddedVertices);
    Energy: "output/energy" over Items64;
    EnergyGeneral: "output/energy_general" over Items64;
    ListContacts: "output/list_contacts" over Tiles;
    Raycast: "output/raycast" over Items64;
    Refine: "output/refine" over List(RefinedVertices);
    RefineEdges: "output/refine_edges" over List(RefinedEdges);
    RopeFrames: "output/rope_frames" over List(Ropes);
    WriteVertices: "output/write_vertices" over Tiles;

    IntegrateParticles: "particles/integrate" over List(ParticleRefs);
    WriteParticleVertices: "particles/write_vertices" over List(ParticleRefs);
}

impl KernelId {
    pub(super) fn items_per_workgroup(self) -> u32 {
        match self.grid() {
            Grid::Tiles | Grid::SolvedTiles | Grid::Cloths | Grid::ClothsByCores | Grid::Single => 1,
            Grid::LeafGroups256 | Grid::Items256 => 256,
            _ => 64,
        }
    }

    /// Whether only a world with rigid bodies runs it.
    pub fn is_for_bodies(self) -> bool {
        self.name().starts_with("bodies/")
    }

    /// The buffer that it runs over, if it has a thread for each record of one.
    pub fn list(self) -> Option<BufferId> {
        if let Grid::List(buffer) = self.grid() { Some(buffer) } else { None }
    }
}
