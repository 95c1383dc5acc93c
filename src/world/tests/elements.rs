//! The general kernels' forces and Jacobians, against finite differences of energies in f64.

use std::collections::BTreeMap;

use glam::DVec3;

use super::fixture::{Fixture, SHAPES, STEP_SIZE};
use super::kernels::{GRAVITY, MEMBRANE, PLATE, assert_close, flatten};
use super::membrane_law::energy_and_stress;
use super::oracle::differentiate;
use crate::compute::layout::{HalfSpring, SPRING_ARC, SPRING_LIMIT, SPRING_STIFFENING, SPRING_TENSION_ONLY};
use crate::compute::{BufferId, LaunchShape};
use crate::elements::{ClothMaterial, Spring, springs};
use crate::mesh::RestShape;
use crate::{Curve, Fabric, Model, Solver};

const KNEE: [[f32; 2]; 2] = [[0.002, 0.4], [0.1, 60.0]];

fn spring_energy(spring: &Spring, length: f64) -> f64 {
    let [rest, stiffness, knee] = [spring.length, spring.stiffness, spring.knee].map(f64::from);
    let stretch = length - rest;
    match spring.kind {
        SPRING_STIFFENING => stiffness * stretch * stretch * (0.5 + 7.5 * (stretch.min(0.0) / rest).powi(2)),
        SPRING_TENSION_ONLY => 0.5 * stiffness * stretch.max(0.0).powi(2),
        SPRING_LIMIT => stiffness * (stretch.max(0.0).powi(3) - (stretch - knee).max(0.0).powi(3)) / (6.0 * knee),
        SPRING_ARC if stretch > 0.0 => 0.0,
        // The tests keep arcs well past their linear start. This is ½ B κ² over the arc's area.
        SPRING_ARC => {
            let halve = |[low, high]: [f64; 2], _| {
                let middle = (low + high) / 2.0;
                if middle.sin() / middle > length / rest { [middle, high] } else { [low, middle] }
            };
            knee * rest * (0..60).fold([0.0, 3.0], halve)[0].powi(2) / 6.0
        }
        _ => 0.5 * stiffness * stretch * stretch,
    }
}

fn triangle_energy(rest: &RestShape, triangle: usize, x: &[DVec3], model: Model, fabric: &Fabric) -> f64 {
    let flat = rest.material_triangles[triangle];
    let threads = |x: &[DVec3]| {
        let [a, b, c] = rest.triangles[triangle].map(|vertex| x[vertex as usize]);
        [0, 1].map(|axis| (b - a) * f64::from(flat.gradient(1)[axis]) + (c - a) * f64::from(flat.gradient(2)[axis]))
    };
    let ([u, v], [rest_u, rest_v]) = (threads(x), threads(&rest.positions));
    let [along, across, shear] = match model {
        Model::Metric => [0.5 * (u.dot(u) - 1.0), 0.5 * (v.dot(v) - 1.0), u.dot(v)],
        // The tests barely turn the cloth, so the reference is the rest shape.
        Model::Hybrid => [rest_u.dot(u) - 1.0, rest_v.dot(v) - 1.0, rest_u.dot(v) + rest_v.dot(u)],
        _ => [u.length() - 1.0, v.length() - 1.0, u.dot(v)],
    };
    if model != Model::Hybrid && fabric.stretch_curves[0].is_none() {
        let [a, b, c] = [0, 1, 2].map(|k| flat.edge(k).abs().as_dvec2());
        let (energy, _) = energy_and_stress(fabric, a.max(b).max(c), DVec3::new(along, across, shear));
        return energy * f64::from(flat.area());
    }
    let [warp, weft, coupling, rigidity] = fabric.membrane_moduli().map(f64::from);
    let mut twice =
        warp * along * along + weft * across * across + 2.0 * coupling * along * across + rigidity * shear * shear;
    if fabric.stretch_curves[0].is_some() {
        let [[strain, load], _] = KNEE.map(|point| point.map(f64::from));
        twice -= (warp - load / strain) * (along * along - (along - strain).max(0.0).powi(2));
    }
    0.5 * twice * f64::from(flat.area())
}

struct Case {
    fixture: Fixture,
    model: Model,
    fabric: Fabric,
    springs: Vec<Spring>,
}

impl Case {
    fn new(shape: LaunchShape, model: Model, fabric: Fabric, scale: f64, roughness: f64) -> Self {
        let mut fixture = Fixture::new(shape, fabric, Solver::default());
        fixture.world.set_model(fixture.cloth, model).unwrap();
        let springs = springs(&ClothMaterial {
            open_size: None,
            rest: fixture.world.mesh(fixture.cloth).unwrap().rest(),
            model,
            fabric: &fabric,
            regions: &BTreeMap::new(),
        });
        fixture.disturb(scale, roughness, 0.0);
        fixture.assemble_general(!springs.is_empty());
        Self { fixture, model, fabric, springs }
    }

    fn forces(&self, positions: &[DVec3]) -> Vec<f64> {
        let rest = self.fixture.world.mesh(self.fixture.cloth).unwrap().rest();
        let mut x = positions.to_vec();
        let slope = |(vertex, axis): (u32, usize)| {
            let [before, after] = [-1e-6, 1e-6].map(|step| {
                x[vertex as usize][axis] = positions[vertex as usize][axis] + step;
                let triangles = (0..rest.triangles.len())
                    .filter(|&index| !self.model.has_springs() && rest.triangles[index].contains(&vertex));
                let springs = self.springs.iter().filter(|spring| spring.ends.contains(&vertex));
                triangles.map(|index| triangle_energy(rest, index, &x, self.model, &self.fabric)).sum::<f64>()
                    + springs
                        .map(|spring| {
                            spring_energy(spring, x[spring.ends[0] as usize].distance(x[spring.ends[1] as usize]))
                        })
                        .sum::<f64>()
            });
            x[vertex as usize] = positions[vertex as usize];
            (before - after) / 2e-6
        };
        (0..positions.len() as u32).flat_map(|vertex| [0, 1, 2].map(|axis| (vertex, axis))).map(slope).collect()
    }

    fn found_forces(&self) -> Vec<f64> {
        let impulses = self.fixture.field("RESIDUAL").into_iter().zip(self.fixture.oracle.masses());
        flatten(&impulses.map(|(impulse, mass)| impulse / STEP_SIZE - mass * GRAVITY).collect::<Vec<_>>())
    }
}

fn membranes() -> [(Model, Fabric); 7] {
    let uncoupled = Fabric { poisson: 0.0, ..MEMBRANE };
    [
        (Model::Metric, MEMBRANE),
        (Model::Hybrid, MEMBRANE),
        (Model::Springs, Fabric { bend: [1e-3; 2], ..uncoupled }),
        (Model::BucklingSprings, uncoupled),
        (Model::Continuum, Fabric { stretch_curves: [Curve::new(&KNEE).ok(), None], ..uncoupled }),
        (Model::Continuum, Fabric { strain_limit: Some(0.004), ..MEMBRANE }),
        (Model::Continuum, Fabric { strain_limit: Some(0.0055), ..MEMBRANE }),
    ]
}

#[test]
fn every_element_s_force_is_the_gradient_of_its_energy() {
    let arcs = Fabric { bend: [1e-2; 2], poisson: 0.0, ..MEMBRANE };
    let cases = membranes().map(|(model, fabric)| (model, fabric, 1.0)).into_iter().chain([(
        Model::BucklingSprings,
        arcs,
        0.8,
    )]);
    for ((model, fabric, scale), shape) in cases.zip(SHAPES.into_iter().cycle()) {
        // A curve is stretched taut, to both sides of its knee.
        let (scale, roughness) = if fabric.stretch_curves[0].is_some() { (1.0022, 1.5e-5) } else { (scale, 5e-4) };
        let case = Case::new(shape, model, fabric, scale, roughness);
        println!("{model:?} at {scale}");
        assert_close(&case.found_forces(), &case.forces(&case.fixture.field("PREDICTED_POSITION")), 2e-3);
    }
}

#[test]
fn a_crushed_jelly_s_springs_have_the_gradient_of_their_energy() {
    let mut case = Case::new(SHAPES[1], Model::Springs, Fabric { poisson: 0.0, ..MEMBRANE }, 0.8, 5e-4);
    let halves =
        case.fixture.read(BufferId::Springs).into_iter().map(|half| HalfSpring { kind: SPRING_STIFFENING, ..half });
    case.fixture.overwrite(BufferId::Springs, &halves.collect::<Vec<_>>());
    case.springs.iter_mut().for_each(|spring| spring.kind = SPRING_STIFFENING);
    case.fixture.assemble_general(true);
    assert_close(&case.found_forces(), &case.forces(&case.fixture.field("PREDICTED_POSITION")), 2e-3);
}

#[test]
fn under_tension_every_element_s_blocks_are_its_jacobian() {
    let strain = 0.005;
    for ((model, fabric), shape) in membranes().into_iter().zip(SHAPES.into_iter().rev().cycle()) {
        let mut case = Case::new(shape, model, fabric, 1.0 + strain, 1e-7);
        let vector = case.fixture.noise(1.0);
        let slopes = differentiate(|x| case.forces(x), &case.fixture.field("PREDICTED_POSITION"), &vector, 1e-6);
        let momenta: Vec<_> =
            vector.iter().zip(case.fixture.oracle.masses()).map(|(vector, mass)| vector * mass).collect();
        let expected: Vec<_> = flatten(&momenta)
            .iter()
            .zip(slopes)
            .map(|(momentum, slope)| momentum - STEP_SIZE * STEP_SIZE * slope)
            .collect();
        println!("{model:?}");
        assert_close(&flatten(&case.fixture.multiply(&vector)), &expected, 2.0 * strain);
    }
}

#[test]
fn small_bends_are_the_plate_s_in_the_metric_and_hybrid_models() {
    for (model, shape) in [Model::Metric, Model::Hybrid].into_iter().zip(SHAPES) {
        let case = Case::new(shape, model, PLATE, 1.0, 1e-4);
        let positions = case.fixture.field("PREDICTED_POSITION");
        assert_close(
            &case.found_forces(),
            &flatten(&case.fixture.oracle.forces(&positions, &vec![DVec3::ZERO; positions.len()])),
            0.02,
        );
    }
}
