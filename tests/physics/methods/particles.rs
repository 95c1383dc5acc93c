//! Free particles: their flight, their lifetimes and their bounces.

use glam::DVec3;
use toile::{Air, ColliderDef, ColliderMesh, EmitterDef, Mesh, Pose, Shape, Spray, World};

use crate::support::{GPU, assert_within, positions};

/// In a vacuum.
fn world_with(def: &EmitterDef) -> World {
    let mut world = World::new(&GPU.device, &GPU.queue);
    let mut air = Air::default();
    air.density = 0.0;
    world.set_air(air).unwrap();
    world.add_emitter(def).unwrap();
    world
}

/// The particles' centres after each frame.
fn flight(world: &mut World, frames: u32) -> Vec<Vec<DVec3>> {
    let frame = |_| {
        GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap();
        positions(world, world.emitters().next().unwrap()).chunks(6).map(|six| six[0].midpoint(six[1])).collect()
    };
    (0..frames).map(frame).collect()
}

#[test]
fn a_fountain_s_particles_fly_parabolas_and_respawn() {
    let mut def = EmitterDef::default();
    (def.count, def.lifetime, def.size) = (50, 0.5, 0.0);
    for (frame, centres) in (1..).zip(flight(&mut world_with(&def), 70)).skip(30) {
        for (index, centre) in centres.iter().enumerate() {
            let age = (f64::from(frame) / 60.0 - 0.01 * index as f64) % 0.5;
            if (1e-3..0.499).contains(&age) {
                assert!((centre.y - (3.0 - 0.5 * 9.81 * age) * age).abs() < 1e-4, "{frame}, {index}: {centre}");
                assert!(centre.x.hypot(centre.z) <= 0.15 * 3.0 * age + 1e-5);
            }
        }
    }
}

#[test]
fn each_spray_has_its_own_mean_direction() {
    let means = [DVec3::Y, DVec3::Z, 0.5 * DVec3::Y, DVec3::ZERO];
    for (&(name, spray), expected) in Spray::NAMES.iter().zip(means) {
        let mut def = EmitterDef::new(spray);
        (def.count, def.lifetime, def.size) = (2000, 0.09, 0.0);
        let mut world = world_with(&def);
        world.set_gravity([0.0; 3]).unwrap();
        let directions = flight(&mut world, 7).remove(6).into_iter().map(DVec3::normalize_or_zero);
        let mean = directions.sum::<DVec3>() / 2000.0;
        assert!(mean.distance(expected) < 0.04, "{name}: {mean}");
    }
}

#[test]
fn a_particle_bounces_to_the_height_that_its_restitution_gives_and_comes_to_rest_on_any_collider() {
    let sheet = Shape::Mesh(ColliderMesh::new(&Mesh::grid([3, 3], [1.0, 1.0]).unwrap()).unwrap());
    for (shape, height) in [(Shape::Plane, 0.0), (Shape::sphere(0.5), -0.5), (sheet, 0.0)] {
        let mut def = EmitterDef::default();
        (def.count, def.lifetime, def.speed, def.size, def.pose) = (1, 10.0, 0.0, 0.0, Pose::at([0.0, 0.81, 0.0]));
        let mut world = world_with(&def);
        world.add_collider(&ColliderDef::new(shape).with_pose(Pose::at([0.0, height, 0.0]))).unwrap();
        let heights: Vec<_> = flight(&mut world, 100).iter().map(|centres| centres[0].y - 0.01).collect();
        assert_within(heights[26..48].iter().copied().fold(0.0, f64::max), 0.25 * 0.8, 0.01);
        assert!(heights.iter().all(|&height| height > -1e-6) && heights[90..].iter().all(|&height| height < 5e-4));
    }
}

#[test]
fn particles_are_in_a_snapshot_and_a_reset_starts_them_again() {
    let mut world = world_with(&EmitterDef::default());
    let start = flight(&mut world, 5);
    let snapshot = GPU.run(|encoder| Ok(world.read_snapshot(encoder))).unwrap().wait().unwrap();
    let mut other = world_with(&EmitterDef::new(Spray::Explosion));
    GPU.run(|encoder| other.restore(encoder, &snapshot)).unwrap();
    assert!(flight(&mut world, 3) == flight(&mut other, 3));
    world.reset();
    assert!(flight(&mut world, 5) == start);
}

#[test]
fn a_drop_falls_at_its_terminal_speed_and_drifts_with_the_wind() {
    // Water drops of 0.1 and 1 mm fall at 0.27 and 4.03 m/s (Gunn and Kinzer 1949).
    for (radius, speed) in [(5e-5, 0.27), (5e-4, 4.03)] {
        let mut def = EmitterDef::default();
        (def.count, def.lifetime, def.speed, def.size, def.radius) = (1, 10.0, 0.0, 0.0, radius);
        let mut world = world_with(&def);
        let mut air = Air::default();
        (air.wind, air.gust) = ([2.0, 0.0, 0.0], 0.0);
        world.set_air(air).unwrap();
        let path = flight(&mut world, 180);
        let velocity = 6.0 * (path[179][0] - path[169][0]);
        assert_within(-velocity.y, speed, 0.15);
        assert_within(velocity.x, 2.0, 0.01);
    }
}
