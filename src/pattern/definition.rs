//! A sewing pattern as plain data, as a host or a file's reader describes it.

use crate::fabric::Fabric;
use crate::pose::Pose;

/// The panels and seams that [`Pattern::new`](crate::Pattern::new) makes into a garment.
///
/// Lengths in a panel's plane are `f64`, as a pattern file's are, so equal numbers give an equal mesh.
///
/// ```
/// use toile::{EdgeDef, EdgeRef, PanelDef, Pattern, PatternDef, Pose, SeamDef};
///
/// let outline = vec![
///     EdgeDef::new([-0.3, 0.0]),
///     EdgeDef::new([0.3, 0.0]).with_name("left"),
///     EdgeDef::new([0.2, 0.5]),
///     EdgeDef::new([-0.2, 0.5]).with_name("right"),
/// ];
/// let front = PanelDef::new("front", outline.clone()).with_pose(Pose::at([0.0, 0.5, 0.2]));
/// let back = PanelDef::new("back", outline).with_pose(Pose::at([0.0, 0.5, -0.2]).with_angles([0.0, 180.0, 0.0]));
/// let seams = vec![
///     SeamDef::new([EdgeRef::new("front", "left")], [EdgeRef::new("back", "right")]),
///     SeamDef::new([EdgeRef::new("front", "right")], [EdgeRef::new("back", "left")]),
/// ];
/// let skirt = Pattern::new(&PatternDef::new(vec![front, back], seams))?;
/// # Ok::<(), toile::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PatternDef {
    /// The panels. The mesh has their vertices in this order.
    pub panels: Vec<PanelDef>,
    /// The seams. An edge may be in one seam at most.
    pub seams: Vec<SeamDef>,
    /// The length of the triangles' edges, in metres: 0.025 by default.
    pub edge_length: f64,
    /// The fabric of the panels that have none of their own: cotton by default.
    pub fabric: Fabric,
    /// Whether the panels' placement is only a rough one, as a generator's is. A panel that overlaps one nearer the trunk,
    /// or an earlier garment of its scene, is then moved outside it. False by default.
    pub is_roughly_placed: bool,
}

impl PatternDef {
    /// These panels and seams, with the default edge length and fabric.
    pub fn new(panels: Vec<PanelDef>, seams: Vec<SeamDef>) -> Self {
        Self { panels, seams, ..Self::default() }
    }
}

impl Default for PatternDef {
    fn default() -> Self {
        Self {
            panels: Vec::new(),
            seams: Vec::new(),
            edge_length: 0.025,
            fabric: Fabric::default(),
            is_roughly_placed: false,
        }
    }
}

/// A flat piece of cloth, drawn in the xy plane in metres, and then placed round the body.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PanelDef {
    /// The name that seams know the panel by: unique in its pattern.
    pub name: String,
    /// The edges round the panel, in either direction. Each ends where the next starts, and the last at the first.
    pub outline: Vec<EdgeDef>,
    /// Holes inside the outline.
    pub holes: Vec<HoleDef>,
    /// Darts in the outline's edges.
    pub darts: Vec<DartDef>,
    /// Elastic bands along edges.
    pub bands: Vec<BandDef>,
    /// Whether the outline, holes and grain are mirrored in x.
    pub mirror: bool,
    /// The warp's direction, in degrees from x: 90 by default.
    pub grain: f64,
    /// The panel's own fabric. The largest panel's damping, thickness and friction hold for the whole garment.
    pub fabric: Option<Fabric>,
    /// The scale of the rest length along warp and weft: 1 by default.
    pub rest_scale: [f32; 2],
    /// The radii along x and z of a cylinder about the y axis to wrap the panel round, with x = 0 at its front (+z).
    pub wrap: Option<[f32; 2]>,
    /// Where the panel is placed, after wrapping.
    pub pose: Pose,
    /// The names of edges that may not sink while the garment is sewn: a waist, a neckline, a strapless top.
    pub held_edges: Vec<String>,
    /// Whether the panel has its weight while it is sewn, so that a wide skirt falls clear of the arms. It needs a held
    /// edge in the pattern to hang from.
    pub hangs: bool,
}

impl PanelDef {
    /// A flat panel at the origin, with its warp along y.
    pub fn new(name: impl Into<String>, outline: Vec<EdgeDef>) -> Self {
        Self {
            name: name.into(),
            outline,
            holes: Vec::new(),
            darts: Vec::new(),
            bands: Vec::new(),
            mirror: false,
            grain: 90.0,
            fabric: None,
            rest_scale: [1.0; 2],
            wrap: None,
            pose: Pose::default(),
            held_edges: Vec::new(),
            hangs: false,
        }
    }

    /// The same panel, placed at `pose`.
    #[must_use]
    pub fn with_pose(self, pose: Pose) -> Self {
        Self { pose, ..self }
    }
}

/// One edge of an outline. The edge ends where the outline's next edge starts.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct EdgeDef {
    /// The edge's first point, in metres.
    pub start: [f64; 2],
    /// The name that seams, darts and bands know the edge by, unique in its panel.
    pub name: Option<String>,
    /// The edge's shape between its ends.
    pub curve: EdgeCurve,
}

impl EdgeDef {
    /// A straight edge with no name.
    pub fn new(start: [f64; 2]) -> Self {
        Self { start, ..Self::default() }
    }

    /// The same edge, with a name.
    #[must_use]
    pub fn with_name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// The same edge, with another shape between its ends.
    #[must_use]
    pub fn with_curve(self, curve: EdgeCurve) -> Self {
        Self { curve, ..self }
    }
}

/// An edge's shape between its ends. Control points are in the panel's coordinates, in metres.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum EdgeCurve {
    /// A straight line.
    #[default]
    Straight,
    /// A quadratic Bézier curve, with its control point.
    Quadratic([f64; 2]),
    /// A cubic Bézier curve, with its two control points.
    Cubic([f64; 2], [f64; 2]),
    /// A circular arc, with a point that it passes through.
    Arc([f64; 2]),
}

/// A hole in a panel.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum HoleDef {
    /// A hole of any shape, given as a panel's outline is.
    Outline(Vec<EdgeDef>),
    /// A circular hole, whose rim is one edge.
    Circle {
        /// The centre, in metres.
        centre: [f64; 2],
        /// The radius, in metres.
        radius: f64,
        /// The name that seams and bands know the rim by.
        name: Option<String>,
    },
}

/// A dart: a wedge that is cut out of an edge and sewn shut.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DartDef {
    /// The name of an edge of the panel's outline.
    pub edge: String,
    /// The dart's middle, as a fraction of the edge's length: 0.5 by default.
    pub at: f64,
    /// The dart's width along the edge, in metres.
    pub width: f64,
    /// The distance from the edge to the dart's tip, in metres.
    pub length: f64,
}

impl DartDef {
    /// A dart in the middle of an edge.
    pub fn new(edge: impl Into<String>, width: f64, length: f64) -> Self {
        Self { edge: edge.into(), at: 0.5, width, length }
    }
}

/// An elastic band: a strip along an edge whose rest length is scaled in the edge's direction.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BandDef {
    /// The name of an edge of the panel's outline or holes.
    pub edge: String,
    /// The strip's width, in metres: 0.03 by default.
    pub width: f64,
    /// The scale of the rest length: 0.8 by default.
    pub rest_scale: f32,
}

impl BandDef {
    /// A band of the default width and tightness.
    pub fn new(edge: impl Into<String>) -> Self {
        Self { edge: edge.into(), width: 0.03, rest_scale: 0.8 }
    }
}

/// A seam between two runs of edges. If the runs differ in length, the longer is gathered evenly.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SeamDef {
    /// One side of the seam: one or more edges that follow each other.
    pub first: Vec<EdgeRef>,
    /// The other side of the seam.
    pub second: Vec<EdgeRef>,
    /// Which ends of the two sides meet.
    pub direction: SeamDirection,
}

impl SeamDef {
    /// A seam that joins the ends that are nearer as the panels are placed.
    pub fn new(first: impl Into<Vec<EdgeRef>>, second: impl Into<Vec<EdgeRef>>) -> Self {
        Self { first: first.into(), second: second.into(), direction: SeamDirection::default() }
    }
}

/// Which ends of a seam's two sides are sewn together.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum SeamDirection {
    /// The pairing with the smaller gap, as the panels are placed.
    #[default]
    Nearest,
    /// The opposite of `Nearest`: a pattern file's `flip = true`.
    Flipped,
    /// The first side's end joins the second's start, with each edge running the way that its outline lists it.
    EndToStart,
    /// The first side's start joins the second's start.
    StartToStart,
}

/// A named edge of a named panel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeRef {
    /// The panel's name.
    pub panel: String,
    /// The edge's name.
    pub edge: String,
}

impl EdgeRef {
    /// The edge that a pattern file calls `"panel.edge"`.
    pub fn new(panel: impl Into<String>, edge: impl Into<String>) -> Self {
        Self { panel: panel.into(), edge: edge.into() }
    }
}
