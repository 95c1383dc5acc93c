use glam::DVec3;

use super::fixture::{Fixture, SHAPES, STEP_SIZE};
use super::oracle::{differentiate, solve};
use crate::compute::layout::Particle;
use crate::compute::{BufferId, KernelId};
use crate::forces::ForcePasses;
use crate::step::{ActivePasses, substep};
use crate::{Fabric, PinDef, Preconditioner, Solver};

pub(super) const GRAVITY: DVec3 = DVec3::new(0.0, -9.81, 0.0);
pub(super) const MEMBRANE: Fabric = Fabric {
    stretch: [900.0, 400.0],
    shear: 150.0,
    locking_angle: None,
    poisson: 0.3,
    bend: [0.0; 2],
    damping: 0.0,
    ..Fabric::COTTON
};
/// So slack that bending is all there is.
pub(super) const PLATE: Fabric =
    Fabric { stretch: [1e-3; 2], shear: 0.0, bend: [0.03, 0.01], damping: 0.0, ..Fabric::COTTON };

pub(super) fn flatten(vectors: &[DVec3]) -> Vec<f64> {
    vectors.iter().flat_map(DVec3::to_array).collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[track_caller]
pub(super) fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let errors: Vec<_> = found.iter().zip(expected).map(|(found, expected)| found - expected).collect();
    let error = (dot(&errors, &errors) / dot(expected, expected)).sqrt();
    assert!(found.len() == expected.len() && error < tolerance, "relative error {error:e}");
}

#[test]
fn forces_are_the_gradient_of_the_energy_with_its_viscosity() {
    let viscous = |fabric| Fabric { damping: 0.05, ..fabric };
    // The membrane is stretched taut, since a wrinkle has a viscosity of its own.
    let cases = [(MEMBRANE, 1.2), (PLATE, 1.0), (viscous(MEMBRANE), 1.2), (viscous(PLATE), 1.0)];
    for (shape, (fabric, scale)) in SHAPES.into_iter().flat_map(|shape| cases.map(|case| (shape, case))) {
        let mut fixture = Fixture::new(shape, fabric, Solver::default());
        let velocities = fixture.disturb(scale, 0.003, 0.05);
        fixture.assemble();
        let expected = fixture.oracle.forces(&fixture.field("PREDICTED_POSITION"), &velocities);
        let masses = fixture.oracle.masses();
        let found: Vec<_> = fixture
            .field("RESIDUAL")
            .iter()
            .zip(masses)
            .map(|(impulse, mass)| impulse / STEP_SIZE - mass * GRAVITY)
            .collect();
        assert_close(&flatten(&found), &flatten(&expected), 1e-4);
    }
}

#[test]
fn wrinkled_crushed_and_locked_triangles_have_the_relaxed_stress_on_both_force_paths() {
    let weave = Fabric { shear: 20.0, locking_angle: Some(3.0), locking_ratio: 15.0, bend: [2e-4, 5e-5], ..MEMBRANE };
    let cases = [(MEMBRANE, 1.0), (MEMBRANE, 0.88), (weave, 1.0), (Fabric { poisson: -0.4, ..weave }, 0.97)];
    for (shape, (fabric, scale)) in SHAPES.into_iter().flat_map(|shape| cases.map(|case| (shape, case))) {
        let mut fixture = Fixture::new(shape, fabric, Solver::default());
        if shape == SHAPES[0] {
            // A limit that is never reached takes the cloth to the general path.
            fixture.world.set_fabric(fixture.cloth, Fabric { strain_limit: Some(5.0), ..fabric }).unwrap();
        }
        let still = fixture.disturb(scale, 0.003, 0.0);
        if shape == SHAPES[0] {
            fixture.assemble_general(true)
        } else {
            fixture.assemble()
        }
        let expected = fixture.oracle.forces(&fixture.field("PREDICTED_POSITION"), &still);
        let impulses = fixture.field("RESIDUAL").into_iter().zip(fixture.oracle.masses());
        let found: Vec<_> = impulses.map(|(impulse, mass)| impulse / STEP_SIZE - mass * GRAVITY).collect();
        assert_close(&flatten(&found), &flatten(&expected), 1e-3);
    }
}

#[test]
fn under_tension_the_matrix_is_the_mass_plus_the_jacobian() {
    let strain = 0.005;
    for shape in SHAPES {
        let mut fixture = Fixture::new(shape, MEMBRANE, Solver::default());
        let still = fixture.disturb(1.0 + strain, 1e-6, 0.0);
        fixture.assemble();
        let positions = fixture.field("PREDICTED_POSITION");
        // Tension stiffens the matrix along the threads too, so it is too stiff there by a share of
        // the strain. A turn meets tension alone, and must be exact.
        let turn = positions.iter().map(|position| DVec3::new(0.3, 0.5, 0.8).cross(*position)).collect();
        for (vector, tolerance) in [(fixture.noise(1.0), 1.5 * strain), (turn, 1e-3)] {
            let slopes = differentiate(|x| flatten(&fixture.oracle.forces(x, &still)), &positions, &vector, 1e-5);
            let momenta: Vec<_> =
                vector.iter().zip(fixture.oracle.masses()).map(|(vector, mass)| vector * mass).collect();
            let expected: Vec<_> = flatten(&momenta)
                .iter()
                .zip(slopes)
                .map(|(momentum, slope)| momentum - STEP_SIZE * STEP_SIZE * slope)
                .collect();
            assert_close(&flatten(&fixture.multiply(&vector)), &expected, tolerance);
        }
    }
}

#[test]
fn the_stand_in_for_bending_is_never_softer_than_bending() {
    let mut fixture = Fixture::new(SHAPES[1], PLATE, Solver::default());
    fixture.disturb(1.0, 0.0, 0.0);
    fixture.assemble();
    for _ in 0..8 {
        let vector: Vec<_> = fixture.noise(1.0).iter().map(|noise| DVec3::Y * noise.y).collect();
        let rates = fixture.oracle.strain_rates(&fixture.oracle.rest, &vector);
        let exact = STEP_SIZE * STEP_SIZE * dot(&rates, &fixture.oracle.stresses(&rates));
        let ratio = dot(&flatten(&vector), &flatten(&fixture.multiply(&vector))) / exact;
        assert!(ratio >= 1.0, "{ratio}");
    }
}

#[test]
fn the_constrained_solve_agrees_with_a_direct_one_with_either_preconditioner() {
    let fabric = Fabric { bend: [0.003, 0.001], damping: 0.01, ..MEMBRANE };
    let preconditioners = [Preconditioner::BlockJacobi, Preconditioner::Multilevel];
    for shape in SHAPES {
        let iterations = preconditioners.map(|preconditioner| {
            let solver =
                Solver { tolerance: Some(1e-4), max_iterations: Some(400), preconditioner, ..Solver::default() };
            let mut fixture = Fixture::new(shape, fabric, solver);
            fixture.world.add_pin(fixture.cloth, &PinDef::new([0, 13, 80])).unwrap();
            fixture.disturb(1.0, 1e-4, 0.01);
            fixture.assemble();

            let (mut matrix, mut impulses) = (fixture.matrix(0.01), flatten(&fixture.field("RESIDUAL")));
            let particles: Vec<Particle> = fixture.read(BufferId::Particles);
            for held in (0..impulses.len()).filter(|row| particles[row / 3].pin_tag != 0) {
                matrix.iter_mut().for_each(|row| row[held] = 0.0);
                matrix[held].fill(0.0);
                (matrix[held][held], impulses[held]) = (1.0, 0.0);
            }
            fixture.run(
                substep(
                    &solver,
                    400,
                    &ActivePasses {
                        dispatched_iterations: Some(5),
                        forces: ForcePasses { fused: true, ..Default::default() },
                        cloth: true,
                        ..Default::default()
                    },
                )
                .into_iter()
                .map(|(kernel, _)| kernel)
                .skip_while(|&kernel| kernel != KernelId::PcgInit)
                .skip(1),
            );
            let particles: Vec<Particle> = fixture.read(BufferId::Particles);
            let changes = particles.iter().zip(fixture.field("PREDICTED_VELOCITY"));
            let changes: Vec<_> =
                changes.map(|(particle, before)| glam::Vec3::from(particle.velocity).as_dvec3() - before).collect();
            assert_close(&flatten(&changes), &solve(matrix, impulses), 1e-3);
            fixture.read::<crate::compute::layout::Cloth>(BufferId::Cloths)[0].state.iterations
        });
        assert!(iterations[1] < iterations[0] && iterations[0] < 400, "{iterations:?}");
    }
}
