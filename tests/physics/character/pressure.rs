//! Pressure in closed cloth.

use toile::{Air, ClothDef, ClothMesh, Fabric, World};

use crate::support::ball::ball;
use crate::support::{GPU, assert_within, positions};

#[test]
fn a_balloon_swells_as_laplace_says_whichever_way_it_is_wound() {
    let (radius, stiffness, pressure) = (0.2, 200.0, 80.0);
    let mut rubber = Fabric::KNIT;
    (rubber.stretch, rubber.shear, rubber.damping) = ([stiffness; 2], stiffness / 2.0, 0.02);
    let outwards = ball(radius, 9);
    let inwards = toile::Mesh::new(
        outwards.positions().to_vec(),
        outwards.triangles().iter().map(|&[a, b, c]| [a, c, b]).collect(),
    );
    for mesh in [outwards, inwards.unwrap()] {
        let mut world = World::new(&GPU.device, &GPU.queue);
        let mut def = ClothDef::new(rubber);
        (def.pressure, def.self_collision) = (pressure, false);
        let cloth = world.add_cloth(&ClothMesh::new(&mesh).unwrap(), &def).unwrap();
        world.set_gravity([0.0; 3]).and(world.set_air(Air::VACUUM)).unwrap();
        (0..45).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());
        let positions = positions(&world, cloth);
        let stretch = positions.iter().map(|position| position.length()).sum::<f64>()
            / positions.len() as f64
            / f64::from(radius);
        // Laplace's law: the tension per stretched metre, k (λ - 1) / λ, equals p λ r / 2.
        assert_within(f64::from(2.0 * stiffness / radius) * (stretch - 1.0) / stretch.powi(2), pressure.into(), 0.03);
    }
}
