//! Springs for the spring models and the strain limit, with constants from the fabric, on any mesh.
//!
//! Two triangles that make a near rectangle are a quad, whose diagonals are shear springs. Every
//! other edge is a stretch spring. A bend spring skips a vertex along a nearly straight line.

use glam::Vec2;

use super::cloth_material::ClothMaterial;
use crate::compute::layout::{SPRING_ARC, SPRING_LIMIT, SPRING_LINEAR, SPRING_STIFFENING, SPRING_TENSION_ONLY};
use crate::fabric::{Fabric, Model};
use crate::mesh::{MassSpring, RestShape, next_edge, previous_edge};
use crate::tuning::forces::{
    BUCKLING_STRAIN, LIMIT_RAMP, LIMIT_STIFFNESS_FACTOR, SQUARE_CORNER_COSINE, STRAIGHT_LINE_COSINE,
};
use crate::tuning::step::NOMINAL_GRAVITY;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Spring {
    pub ends: [u32; 2],
    pub kind: u32,
    pub length: f32,
    /// In N/m.
    pub stiffness: f32,
    /// An arc's force as it starts to buckle, or the length over which a limit stiffens.
    pub knee: f32,
}

/// Interpolates a constant of warp and weft to a direction between them.
fn along([warp, weft]: [f32; 2], direction: Vec2) -> f32 {
    let squared = direction.normalize() * direction.normalize();
    warp * squared.x + weft * squared.y
}

struct Edges<'a> {
    rest: &'a RestShape,
    /// Each triangle's stretch, shear and bend.
    fabrics: Vec<([f32; 2], f32, [f32; 2])>,
}

impl Edges<'_> {
    /// Each edge once, as its one or two half-edges.
    fn all(&self) -> Vec<Vec<u32>> {
        let borders =
            (0..).zip(&self.rest.adjacency.hinge_of).filter(|(_, hinge)| hinge.is_none()).map(|(edge, _)| vec![edge]);
        self.rest.adjacency.hinges.iter().map(|halves| halves.to_vec()).chain(borders).collect()
    }

    fn tail(&self, edge: u32) -> u32 {
        self.rest.triangles.as_flattened()[edge as usize]
    }

    fn vector(&self, edge: u32) -> Vec2 {
        self.rest.material_triangles[edge as usize / 3].edge(edge as usize % 3)
    }

    fn area(&self, edge: u32) -> f32 {
        self.rest.material_triangles[edge as usize / 3].area()
    }

    fn distance(&self, [a, b]: [u32; 2]) -> f32 {
        self.rest.positions[a as usize].distance(self.rest.positions[b as usize]) as f32
    }

    fn is_diagonal(&self, edge: u32) -> bool {
        let faces_right_angle = |edge: u32| {
            self.vector(next_edge(edge)).normalize().dot(self.vector(previous_edge(edge)).normalize()).abs()
                < SQUARE_CORNER_COSINE
        };
        let hinge = self.rest.adjacency.hinge_of[edge as usize];
        hinge.is_some_and(|hinge| self.rest.adjacency.hinges[hinge as usize].into_iter().all(faces_right_angle))
    }

    /// An edge's stiffness by the rule of Van Gelder (1998), less what a quad's diagonals add to its stretch.
    fn stretch_stiffness(&self, halves: &[u32]) -> f32 {
        let of_half = |&edge: &u32| {
            let (stretch, shear, _) = self.fabrics[edge as usize / 3];
            let modulus = along(stretch, self.vector(edge));
            let in_quad = self.is_diagonal(next_edge(edge)) || self.is_diagonal(previous_edge(edge));
            let shared = if in_quad { shear * (1.0 - shear / modulus).max(0.0) } else { 0.0 };
            (modulus - shared) * self.area(edge) / self.vector(edge).length_squared()
        };
        halves.iter().map(of_half).sum()
    }

    fn membrane(&self, kind: u32, springs: &mut Vec<Spring>) {
        for halves in self.all() {
            let (ends, length) =
                ([halves[0], next_edge(halves[0])].map(|edge| self.tail(edge)), self.vector(halves[0]).length());
            if self.is_diagonal(halves[0]) {
                let area = self.area(halves[0]) + self.area(halves[1]);
                let stiffness = self.fabrics[halves[0] as usize / 3].1 * length * length / (2.0 * area);
                let tips = [0, 1].map(|side| self.tail(previous_edge(halves[side])));
                springs.push(Spring { ends, kind, length, stiffness, knee: 0.0 });
                springs.push(Spring {
                    ends: tips,
                    kind,
                    length: length * self.distance(tips) / self.distance(ends),
                    stiffness,
                    knee: 0.0,
                });
            } else {
                springs.push(Spring { ends, kind, length, stiffness: self.stretch_stiffness(&halves), knee: 0.0 });
            }
        }
    }

    /// An arc of length L with the energy ½ B κ² over an area A buckles at 12 B A / L³.
    fn bending(&self, kind: u32, springs: &mut Vec<Spring>) {
        let rest = self.rest;
        for (vertex, &centre) in rest.positions.iter().enumerate() {
            let spokes = &rest.adjacency.spokes[rest.adjacency.spoke_range(vertex)];
            // A border's last spoke has the triangle of the one before it.
            let halves = spokes.iter().enumerate().filter_map(|(rank, spoke)| {
                Some((spoke.neighbour, spoke.edge.or_else(|| spokes[rank - 1].edge.map(previous_edge))?))
            });
            let edges: Vec<_> = halves.filter(|&(_, edge)| !self.is_diagonal(edge)).collect();
            let direction = |neighbour: u32| (rest.positions[neighbour as usize] - centre).normalize();
            let pairs = (0..edges.len()).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| (edges[a], edges[b].0));
            let straight: Vec<_> =
                pairs.filter(|&((a, _), b)| direction(a).dot(direction(b)) < STRAIGHT_LINE_COSINE).collect();
            for &((a, edge), b) in &straight {
                let length = self.distance([a, b]);
                let area = rest.vertex_areas[vertex] * 2.0 / straight.len().max(2) as f32;
                let knee = 12.0 * along(self.fabrics[edge as usize / 3].2, self.vector(edge)) * area / length.powi(3);
                springs.push(Spring { ends: [a, b], kind, length, stiffness: knee / (BUCKLING_STRAIN * length), knee });
            }
        }
    }

    /// Strain-limiting springs, each of which bears the cloth's whole weight within the limit.
    fn limits(&self, limit: f32, weight: f32, springs: &mut Vec<Spring>) {
        for halves in self.all() {
            let (ends, length) =
                ([halves[0], next_edge(halves[0])].map(|edge| self.tail(edge)), self.vector(halves[0]).length());
            let knee = LIMIT_RAMP * limit * length;
            let stiffness = (2.0 * weight / knee).max(LIMIT_STIFFNESS_FACTOR * self.stretch_stiffness(&halves));
            springs.push(Spring { ends, kind: SPRING_LIMIT, length: length * (1.0 + limit) - knee, stiffness, knee });
        }
    }
}

fn mass_spring_body(mass_spring: &MassSpring, material: &ClothMaterial<'_>) -> Vec<Spring> {
    let springs = mass_spring.springs.iter().map(|link| {
        let [a, b] = link.ends.map(|vertex| material.rest.positions[vertex as usize]);
        let (ends, length, knee) = (link.ends, a.distance(b) as f32, link.stiffness_factor * material.fabric.bend[0]);
        if link.is_bending {
            Spring { ends, kind: SPRING_ARC, length, stiffness: knee / (BUCKLING_STRAIN * length), knee }
        } else {
            let kind = if material.rest.triangles.is_empty() { SPRING_LINEAR } else { SPRING_STIFFENING };
            Spring { ends, kind, length, stiffness: link.stiffness_factor * material.fabric.stretch[0], knee: 0.0 }
        }
    });
    springs.filter(|spring| spring.stiffness > 0.0 && spring.length > 0.0).collect()
}

pub(crate) fn springs(material: &ClothMaterial<'_>) -> Vec<Spring> {
    if let Some(mass_spring) = &material.rest.mass_spring {
        return mass_spring_body(mass_spring, material);
    }
    let mut springs = Vec::new();
    if material.has_membrane() && material.fabric.strain_limit.is_none() {
        return springs;
    }
    let edges = Edges {
        rest: material.rest,
        fabrics: material.by_triangle(|fabric: &Fabric| (fabric.stretch, fabric.shear, fabric.bend)),
    };
    if material.model.has_springs() {
        let [pulling, bending] =
            if material.model == Model::Springs { [SPRING_LINEAR; 2] } else { [SPRING_TENSION_ONLY, SPRING_ARC] };
        edges.membrane(pulling, &mut springs);
        edges.bending(bending, &mut springs);
    }
    if let Some(limit) = material.fabric.strain_limit {
        edges.limits(
            limit,
            NOMINAL_GRAVITY * material.fabric.density * material.mass_areas().iter().sum::<f32>(),
            &mut springs,
        );
    }
    springs.retain(|spring| spring.stiffness > 0.0 && spring.length > 0.0);
    springs
}
