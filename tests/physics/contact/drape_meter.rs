//! The drape test of Cusick (1965): a 30 cm disc of cloth is clamped on an 18 cm disc. The drape coefficient
//! is the fraction of the free ring's area that the hanging cloth still shades.

use std::f64::consts::{PI, TAU};

use glam::{DVec2, Vec3Swizzles};
use toile::{Air, ClothDef, ClothMesh, Fabric, Mesh, PinDef, World};

use crate::support::{GPU, positions};

/// Rings of 6, 12, 18… vertices round a centre.
fn disc(rings: u32) -> Mesh {
    let index = |ring: u32, step: u32| if ring == 0 { 0 } else { 1 + 3 * ring * (ring - 1) + step % (6 * ring) };
    let (mut vertices, mut triangles) = (vec![[0.0; 3]], Vec::new());
    for (ring, step) in (1..=rings).flat_map(|ring| (0..6 * ring).map(move |step| (ring, step))) {
        let place =
            DVec2::from_angle(TAU * f64::from(step) / f64::from(6 * ring)) * 0.15 * f64::from(ring) / f64::from(rings);
        vertices.push([place.x as f32, 0.0, place.y as f32]);
        let inner = step - step / ring;
        triangles.push([index(ring, step), index(ring - 1, inner), index(ring, step + 1)]);
        if step % ring + 1 < ring {
            triangles.push([index(ring - 1, inner), index(ring - 1, inner + 1), index(ring, step + 1)]);
        }
    }
    Mesh::new(vertices, triangles).unwrap()
}

/// The drape coefficient in per cent. The cloth is clamped between two discs, as in the instrument.
fn drape_coefficient(fabric: Fabric, rings: u32, frames: u32) -> f64 {
    let mesh = disc(rings);
    let mut world = World::new(&GPU.device, &GPU.queue);
    // Thick air stops the swinging, and leaves the resting shape as it is.
    let mut air = Air::default();
    air.density = 130.0 * fabric.density;
    world.set_air(air).unwrap();
    let cloth = world.add_cloth(&ClothMesh::new(&mesh).unwrap(), &ClothDef::new(fabric)).unwrap();
    let clamped = (0..).zip(mesh.positions()).filter(|(_, [x, _, z])| x.hypot(*z) < 0.0901).map(|(vertex, _)| vertex);
    world.add_pin(cloth, &PinDef::new(clamped)).unwrap();
    (0..frames).for_each(|_| GPU.run(|encoder| world.step(encoder, 1.0 / 60.0)).unwrap());

    let draped = positions(&world, cloth);
    let shadows: Vec<_> =
        mesh.triangles().iter().map(|triangle| triangle.map(|vertex| draped[vertex as usize].xz())).collect();
    let is_shaded = |spot: &DVec2| {
        let sides =
            |[a, b, c]: [DVec2; 3]| [(a, b), (b, c), (c, a)].map(|(from, to)| (to - from).perp_dot(spot - from) > 0.0);
        shadows.iter().any(|&shadow| sides(shadow) == [true; 3] || sides(shadow) == [false; 3])
    };
    let spots = (0..150 * 150).map(|spot| DVec2::new(f64::from(spot % 150), f64::from(spot / 150)) * 0.002 - 0.149);
    100.0 * (spots.filter(is_shaded).count() as f64 * 4e-6 - PI * 0.0081) / (PI * (0.0225 - 0.0081))
}

fn assert_ordered(rings: u32, frames: u32) {
    let names = ["silk", "wool", "cotton", "denim"];
    let coefficients = names.map(|name| drape_coefficient(Fabric::preset(name).unwrap(), rings, frames));
    println!("{names:?}: {coefficients:.1?}");
    assert!(coefficients.is_sorted(), "{coefficients:?}");
}

#[test]
fn silk_drapes_most_then_wool_cotton_and_denim() {
    assert_ordered(15, 45);
}

#[test]
#[ignore = "takes minutes; prints the manual's figures"]
fn the_order_holds_on_a_fine_mesh() {
    assert_ordered(30, 75);
}
