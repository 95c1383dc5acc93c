//! Panels that face one way and are sewn to each other, taken as one piece: the front or back of a skirt or a sleeve.

use std::collections::{BTreeMap, BTreeSet};

use glam::{DVec2, DVec3, Vec2};

use super::meshing::PanelMeshes;
use super::placed_panel::PlacedPanel;
use super::tutte::embed;
use crate::tuning::pattern::MIN_TUTTE_WEIGHT;

/// Edges that follow each other, anticlockwise round a sheet as seen from outside.
pub(super) type Chain = Vec<[u32; 2]>;

pub(super) struct Sheet<'a> {
    pub meshes: &'a PanelMeshes,
    pub placed: &'a [PlacedPanel],
    pub panels: &'a [usize],
    /// For each vertex of the pattern, the first vertex that it is joined to within its sheet.
    pub roots: &'a [u32],
}

impl Sheet<'_> {
    pub fn outward(&self) -> DVec3 {
        self.placed[self.panels[0]].outward
    }

    /// Anticlockwise, as seen from outside.
    fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.panels.iter().flat_map(|&index| {
            let (panel, first) = (&self.placed[index], self.meshes.panels[index].vertices.start);
            let is_reversed = panel.normal() != panel.outward;
            panel
                .triangles
                .iter()
                .map(move |&[a, b, c]| if is_reversed { [a, c, b] } else { [a, b, c] }.map(|vertex| first + vertex))
        })
    }

    fn flat(&self, vertex: u32) -> DVec2 {
        Vec2::from(self.meshes.texcoords[vertex as usize]).as_dvec2()
    }

    /// Where any vertex of the pattern is now.
    pub fn position(&self, vertex: u32) -> DVec3 {
        let panel = self.meshes.panel_of(vertex);
        self.placed[panel].positions[(vertex - self.meshes.panels[panel].vertices.start) as usize]
    }

    /// The rest length, with gathers drawn in.
    pub fn length(&self, chain: &[[u32; 2]]) -> f64 {
        let scale =
            |a: u32, b: u32| self.meshes.edge_scales.get(&[a.min(b), a.max(b)]).map_or(1.0, |&scale| scale.into());
        chain.iter().map(|&[a, b]| self.flat(a).distance(self.flat(b)) * scale(a, b)).sum()
    }

    /// The edges round the sheet. `None` unless the sheet is a disc.
    fn boundary(&self) -> Option<Chain> {
        let joined = |edge: [u32; 2]| edge.map(|vertex| self.roots[vertex as usize]);
        let edges: Vec<_> = self.triangles().flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).collect();
        let all: BTreeSet<_> = edges.iter().copied().map(joined).collect();
        let outer: Vec<_> = edges.iter().copied().filter(|&[a, b]| !all.contains(&joined([b, a]))).collect();
        let by_start: BTreeMap<_, _> = outer.iter().map(|&edge| (joined(edge)[0], edge)).collect();
        let next = |&edge: &[u32; 2]| by_start.get(&joined(edge)[1]).copied().filter(|next| *next != outer[0]);
        let boundary: Vec<_> = std::iter::successors(outer.first().copied(), next).take(outer.len() + 1).collect();
        (all.len() == edges.len() && boundary.len() == outer.len()).then_some(boundary)
    }

    /// The sheet as half of a tube: an end, a side seam, the other end and the other side seam. `side_edges` has the edges
    /// of all seams between a front and a back, both ways round.
    pub fn ends_and_sides(&self, side_edges: &BTreeSet<[u32; 2]>) -> Option<[Chain; 4]> {
        let mut boundary = self.boundary()?;
        let is_side = |edge: &[u32; 2]| side_edges.contains(edge);
        let last_of_side = (0..boundary.len())
            .find(|&index| is_side(&boundary[index]) && !is_side(&boundary[(index + 1) % boundary.len()]))?;
        boundary.rotate_left(last_of_side + 1);
        boundary.chunk_by(|a, b| is_side(a) == is_side(b)).map(Vec::from).collect::<Vec<_>>().try_into().ok()
    }

    /// The first vertex of each of a chain's edges, spread along a line by rest length.
    pub fn spread(&self, chain: &[[u32; 2]], start: DVec3, end: DVec3) -> Vec<(u32, DVec3)> {
        let (mut travelled, total) = (0.0, self.length(chain));
        let place = |&edge: &[u32; 2]| {
            let position = start.lerp(end, travelled / total);
            travelled += self.length(&[edge]);
            (edge[0], position)
        };
        chain.iter().map(place).collect()
    }

    /// Each panel's positions inside a boundary, which is in a plane parallel to the sheet's. `None` if a triangle flips.
    pub fn fill(&self, boundary: &[(u32, DVec3)]) -> Option<Vec<Vec<DVec3>>> {
        let (origin, (u, v)) = (boundary[0].1, self.outward().any_orthonormal_pair());
        let mut fixed = vec![Some(DVec2::ZERO); self.roots.len()];
        self.triangles().flatten().for_each(|vertex| fixed[self.roots[vertex as usize] as usize] = None);
        for &(vertex, position) in boundary {
            fixed[self.roots[vertex as usize] as usize] =
                Some(DVec2::new(u.dot(position - origin), v.dot(position - origin)));
        }
        let cotangent = |[a, b, tip]: [u32; 3]| {
            let (first, second) = (self.flat(a) - self.flat(tip), self.flat(b) - self.flat(tip));
            let weight = (first.dot(second) / first.perp_dot(second).abs()).max(MIN_TUTTE_WEIGHT);
            ([a, b].map(|vertex| self.roots[vertex as usize]), weight)
        };
        let edges: Vec<_> =
            self.triangles().flat_map(|[a, b, c]| [[a, b, c], [b, c, a], [c, a, b]]).map(cotangent).collect();
        let points = embed(&fixed, &edges);
        let position = |vertex: u32| {
            let point = points[self.roots[vertex as usize] as usize];
            origin + point.x * u + point.y * v
        };
        let is_upright = |[a, b, c]: [DVec3; 3]| (b - a).cross(c - a).dot(self.outward()) > 0.0;
        let of_panel = |&panel: &usize| self.meshes.panels[panel].vertices.clone().map(position).collect();
        self.triangles()
            .all(|triangle| is_upright(triangle.map(position)))
            .then(|| self.panels.iter().map(of_panel).collect())
    }
}
