//! The face record that mesh repair works on. Each corner remembers where it came from in the input.

#[derive(Clone, Copy)]
pub(super) struct FaceCorner {
    /// The representative of the vertices that are welded with `input`.
    pub vertex: u32,
    /// The input vertex.
    pub input: u32,
    pub texcoord: [f32; 2],
    /// The input triangle.
    pub face: u32,
}

pub(super) type Face = [FaceCorner; 3];

pub(super) fn vertices_of(face: &Face) -> [u32; 3] {
    face.map(|corner| corner.vertex)
}
