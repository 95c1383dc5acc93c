//! Tuned numbers of collision on the CPU: margins, the contact buffer and inset proxies.

/// Metres. Thinner cloth is kept this far from itself all the same. Lower, f32 round-off closes the gap.
pub(crate) const MIN_THICKNESS: f32 = 2e-4;
/// The BVH's margin round cloth, as a fraction of its thickness and of its spacing, whichever is more. Lower, more
/// vertices need CCD; higher, the narrow phase gets more pairs.
pub(crate) const MARGIN_BY_THICKNESS: f32 = 0.75;
/// See [`MARGIN_BY_THICKNESS`].
pub(crate) const MARGIN_BY_SPACING: f32 = 0.1;
/// Contacts per vertex that there is room for at first: enough for most folds, and half of what flat layers need.
/// Lower, early substeps overflow; higher wastes memory.
pub(crate) const CONTACTS_PER_VERTEX: u32 = 6;
/// Contacts. The least room, since a coarse cloth on a fine collider has many per vertex.
pub(crate) const MIN_CONTACTS: u32 = 4096;
/// Factor over the largest count seen to which a half-full contact buffer grows. The count arrives frames late, so
/// lower overflows meanwhile; higher wastes memory.
pub(crate) const CONTACT_GROWTH: u32 = 3;

/// A proxy's inset, as a fraction of a refined cloth's spacing: how deep an edge cuts a right angle that its ends lie
/// on. Lower, coarse triangles stand off a rim; higher, a face sinks further between its edges.
pub(crate) const INSET_BY_SPACING: f32 = 0.5;
/// The cap on that inset, as a fraction of the cloth's width, for very coarse cloth.
pub(crate) const INSET_BY_WIDTH: f32 = 0.05;
/// The cap on that inset, as a fraction of the shape's least thickness. Past half, the nearest way out is the wrong one.
pub(crate) const INSET_BY_THICKNESS: f32 = 0.4;

/// The most that a simplified collider departs from its mesh, as a fraction of the thinnest cloth's thickness. Lower keeps
/// more triangles; higher leaves a narrower gap for contact, and cloth rests visibly off the mesh.
pub(crate) const SIMPLIFY_TOLERANCE_BY_THICKNESS: f32 = 0.25;
/// The longest edge that simplification makes, in spacings of the finest cloth. Lower keeps more triangles; higher makes
/// slivers, whose boxes overlap.
pub(crate) const SIMPLIFIED_EDGE_BY_SPACING: f32 = 3.0;
/// Triangles. A world with more simplifies nothing. Higher, that takes many seconds, and the copies may not fit the device.
pub(crate) const MAX_SIMPLIFIED_WORLD_LEAVES: usize = 500_000;
/// Metres, added to the radius of a simplified collider's shell, which must not be zero. Ten times f32's round-off at a metre.
/// Lower lets the true mesh stick out of the shell; higher lifts cloth off a flat mesh.
pub(crate) const SHELL_ROUND_OFF: f32 = 1e-6;
