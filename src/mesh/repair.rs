//! Turns a mesh as it was given into faces that can all be simulated.

use std::collections::HashSet;
use std::fmt;

use glam::DVec3;

use super::Mesh;
use super::adjacency::{pair_edges, wind_alike};
use super::sliver::{Slivers, mend_slivers};
use super::weld::UnionFind;

/// What preparing a mesh changed. Its `Display` counts the faults in one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repairs {
    /// Vertices joined to another in the same place. Texture seams make these; they are no fault.
    pub welded_vertices: usize,
    /// Vertices that no face uses. They stay where they are.
    pub loose_vertices: usize,
    /// Faces with no area, which were dropped.
    pub degenerate_faces: usize,
    /// Faces with the same vertices as an earlier one, which were dropped.
    pub repeated_faces: usize,
    /// Very thin faces, which were merged into their neighbours.
    pub sliver_faces: usize,
    /// Faces that were wound against their neighbours, and were turned over.
    pub flipped_faces: usize,
    /// Edges with three or more faces. The flattest two resist bending there; the others swing freely.
    pub non_manifold_edges: usize,
}

impl Repairs {
    fn faults(&self) -> impl Iterator<Item = (usize, &'static str)> {
        [
            (self.degenerate_faces, "zero-area face(s) dropped"),
            (self.repeated_faces, "repeated face(s) dropped"),
            (self.sliver_faces, "sliver(s) merged"),
            (self.flipped_faces, "face(s) rewound"),
            (self.non_manifold_edges, "edge(s) with three or more faces hinged"),
            (self.loose_vertices, "loose vertex(es) left in place"),
        ]
        .into_iter()
        .filter(|&(count, _)| count > 0)
    }

    /// Whether anything but welding was needed.
    pub fn found_faults(&self) -> bool {
        self.faults().next().is_some()
    }
}

impl fmt::Display for Repairs {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let faults: Vec<_> = self.faults().map(|(count, what)| format!("{count} {what}")).collect();
        if faults.is_empty() { out.write_str("no faults") } else { out.write_str(&faults.join(", ")) }
    }
}

#[derive(Clone, Copy)]
pub(super) struct FaceCorner {
    /// The leader of the input vertex's weld.
    pub vertex: u32,
    pub input: u32,
    pub texcoord: [f32; 2],
    /// The input triangle that it comes from.
    pub face: u32,
}

pub(super) type Face = [FaceCorner; 3];

pub(super) fn vertices_of(face: &Face) -> [u32; 3] {
    face.map(|corner| corner.vertex)
}

pub(super) struct Repaired {
    pub faces: Vec<Face>,
    /// For each input vertex, the one that it moves with.
    pub leaders: Vec<u32>,
    pub repairs: Repairs,
}

pub(super) fn repair(mesh: &Mesh, positions: &[DVec3]) -> Repaired {
    let mut faces = input_faces(mesh);
    let slivers = Slivers::of(&faces, positions);
    let mut welds = UnionFind::weld(positions, slivers.weld_tolerance());
    let mut repairs = Repairs::default();

    apply_welds(&mut faces, &mut welds, &mut repairs);
    // Mending one sliver can leave another; the last round drops what is left.
    for may_merge in [true, true, true, false] {
        if !mend_slivers(&mut faces, positions, &slivers, may_merge, &mut welds, &mut repairs) {
            break;
        }
        apply_welds(&mut faces, &mut welds, &mut repairs);
    }

    wind_and_count(faces, positions, welds, repairs)
}

/// For sewn panels, whose places in space say nothing of their shape.
pub(super) fn join_seams(mesh: &Mesh, positions: &[DVec3], mut seams: UnionFind) -> Repaired {
    let (mut faces, mut repairs) = (input_faces(mesh), Repairs::default());
    apply_welds(&mut faces, &mut seams, &mut repairs);
    let mut joined = wind_and_count(faces, positions, seams, repairs);
    // A panel may be drawn from either side.
    joined.repairs.flipped_faces = 0;
    joined
}

fn wind_and_count(mut faces: Vec<Face>, positions: &[DVec3], mut welds: UnionFind, mut repairs: Repairs) -> Repaired {
    let triangles: Vec<_> = faces.iter().map(vertices_of).collect();
    let (twins, non_manifold_edges) = pair_edges(&triangles, positions);
    repairs.non_manifold_edges = non_manifold_edges;
    for face in wind_alike(&triangles, &twins) {
        faces[face].swap(1, 2);
        repairs.flipped_faces += 1;
    }

    let leaders: Vec<u32> = (0..positions.len() as u32).map(|vertex| welds.find(vertex)).collect();
    let mut used = vec![false; positions.len()];
    faces.iter().flatten().for_each(|corner| used[corner.vertex as usize] = true);
    for (vertex, &leader) in leaders.iter().enumerate() {
        if !used[leader as usize] {
            repairs.loose_vertices += 1;
        } else if leader as usize != vertex {
            repairs.welded_vertices += 1;
        }
    }
    Repaired { faces, leaders, repairs }
}

fn input_faces(mesh: &Mesh) -> Vec<Face> {
    let face = |(index, triangle): (usize, &[u32; 3])| {
        let texcoords = mesh.texcoords.as_ref().map_or([[0.0; 2]; 3], |all| all[index]);
        [0, 1, 2].map(|k| FaceCorner {
            vertex: triangle[k],
            input: triangle[k],
            texcoord: texcoords[k],
            face: index as u32,
        })
    };
    mesh.triangles.iter().enumerate().map(face).collect()
}

/// Drops the faces that welding leaves with a vertex twice, or the same as another.
fn apply_welds(faces: &mut Vec<Face>, welds: &mut UnionFind, repairs: &mut Repairs) {
    let mut seen = HashSet::with_capacity(faces.len());
    faces.retain_mut(|face| {
        for corner in face.iter_mut() {
            corner.vertex = welds.find(corner.vertex);
        }
        let mut sorted = vertices_of(face);
        sorted.sort_unstable();
        if sorted[0] == sorted[1] || sorted[1] == sorted[2] {
            repairs.degenerate_faces += 1;
            return false;
        }
        let is_new = seen.insert(sorted);
        repairs.repeated_faces += usize::from(!is_new);
        is_new
    });
}
