//! A pendulum swings into a curtain, which slows it. Rapier keeps the pendulum, since it has a joint. Toile has a free body
//! of the same shape and mass, which follows Rapier's in each frame and hands back what the cloth did to it.

use rapier3d::prelude::{
    ColliderBuilder, PhysicsWorld, RigidBody, RigidBodyBuilder, Rotation, SphericalJointBuilder, Vector,
};
use toile::{BodyState, ClothDef, ClothMesh, ColliderDef, Fabric, Gpu, Mesh, PinDef, Pose, Shape, World};

const FRAME_TIME: f32 = 1.0 / 60.0;
const RADIUS: f32 = 0.12;
const MASS: f32 = 1.0;
const PIVOT: Vector = Vector::new(0.0, 2.0, 0.3);
const START: Vector = Vector::new(0.0, 1.5, 1.166);

/// The velocity and angular velocity at which Toile's body would reach Rapier's in one frame of free fall. Steering by
/// velocity keeps the guarantee of no crossing, which setting the pose would not.
fn steering(twin: &BodyState, bob: &RigidBody, gravity: Vector) -> (Vector, Vector) {
    let translation = bob.translation() - Vector::from(twin.pose.position());
    let turn = *bob.rotation() * Rotation::from_array(twin.pose.rotation()).inverse();
    let shorter = if turn.w < 0.0 { -turn } else { turn };
    (translation / FRAME_TIME - gravity * FRAME_TIME / 2.0, shorter.to_scaled_axis() / FRAME_TIME)
}

fn main() -> toile::Result<()> {
    let mut rapier = PhysicsWorld::new();
    rapier.integration_parameters.dt = FRAME_TIME;
    let pivot = rapier.insert_body(RigidBodyBuilder::fixed().translation(PIVOT));
    let (bob, _) =
        rapier.insert(RigidBodyBuilder::dynamic().translation(START), ColliderBuilder::ball(RADIUS).mass(MASS));
    rapier.insert_impulse_joint(pivot, bob, SphericalJointBuilder::new().local_anchor2(PIVOT - START));

    let gpu = Gpu::new()?;
    let mut world = World::new(&gpu.device, &gpu.queue);
    let gravity = rapier.gravity;
    world.set_gravity(gravity.into())?;
    let mesh = ClothMesh::new(&Mesh::grid([25, 25], [1.2, 1.2])?)?;
    let upright = Pose::at([0.0, 1.2, 0.0]).with_angles([90.0, 0.0, 0.0]);
    let curtain = world.add_cloth(&mesh, &ClothDef::new(Fabric::DENIM).with_pose(upright))?;
    world.add_pin(curtain, &PinDef::new(0..25))?;
    let body = world
        .add_collider(&ColliderDef::new(Shape::sphere(RADIUS)).with_pose(Pose::at(START.into())).with_mass(MASS))?;
    let mut twin = gpu.run(|encoder| world.read_body(encoder, body))?.wait()?;

    for frame in 1..=180 {
        rapier.step();
        let bob = &mut rapier.bodies[bob];
        let (velocity, spin) = steering(&twin, bob, gravity);
        world.set_body_velocity(body, velocity.into(), spin.to_array().map(f32::to_degrees))?;
        let pending = gpu.run(|encoder| {
            world.step(encoder, FRAME_TIME)?;
            world.read_body(encoder, body)
        })?;
        twin = pending.wait()?;

        // All that free fall does not explain came from the cloth. Toile found it implicitly, so it is stable for any mass.
        let impulse = MASS * (Vector::from(twin.velocity) - velocity - gravity * FRAME_TIME);
        let spin_change = Vector::from(twin.angular_velocity.map(f32::to_radians)) - spin;
        bob.apply_impulse(impulse, true);
        bob.set_angvel(bob.angvel() + spin_change, true);
        bob.set_translation(twin.pose.position().into(), true);

        if frame % 10 == 0 {
            let energy =
                bob.kinetic_energy() - MASS * gravity.y * (bob.translation().y - (PIVOT.y - PIVOT.distance(START)));
            let (position, force) = (twin.pose.position(), impulse.length() / FRAME_TIME);
            println!("{:.2} s: at {position:.3?} with {energy:.2} J; the cloth pushes with {force:.1} N", world.time());
        }
    }
    Ok(())
}
