//! The counts of the defects that mesh repair found.

use std::fmt;

/// What preparing a mesh changed. `Display` lists the defects in one line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Repairs {
    /// Vertices welded to a coincident one. Texture seams cause these, so they do not count as a defect.
    pub welded_vertices: usize,
    /// Vertices that no face uses. They stay where they are.
    pub loose_vertices: usize,
    /// Faces with no area, which were dropped.
    pub degenerate_faces: usize,
    /// Faces with the same vertices as an earlier one, which were dropped.
    pub repeated_faces: usize,
    /// Very thin faces, which were merged into their neighbours.
    pub sliver_faces: usize,
    /// Faces that were wound against their neighbours, and were flipped.
    pub flipped_faces: usize,
    /// Edges with three or more faces. The two faces nearest to coplanar resist bending; the others swing freely.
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
