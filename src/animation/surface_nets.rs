//! The closed surface where a distance function is zero, by surface nets.

use std::collections::HashMap;

use glam::{IVec3, Vec3};

/// `distance` is negative inside, and the surface lies within the box. Triangles are wound outwards.
pub(super) fn zero_surface(
    distance: impl Fn(Vec3) -> f32,
    [low, high]: [Vec3; 2],
    spacing: f32,
) -> (Vec<Vec3>, Vec<[u32; 3]>) {
    let size = ((high - low) / spacing).ceil().as_ivec3() + 1;
    let places = (0..size.element_product())
        .map(|index| IVec3::new(index % size.x, index / size.x % size.y, index / (size.x * size.y)));
    let position = |place: IVec3| low + spacing * place.as_vec3();
    let index = |place: IVec3| (place.x + size.x * (place.y + size.y * place.z)) as usize;
    let mut samples: Vec<_> = places.clone().map(|place| distance(position(place))).collect();
    let edges =
        places.filter(|place| place.cmplt(size - 1).all()).flat_map(|place| [0, 1, 2].map(|axis| (place, axis)));
    // A square whose inside corners are opposite would put four faces on an edge, so it gets a third.
    for (place, axis) in edges.clone().chain(edges.clone()) {
        let [u, v] = [1, 2].map(|turn| IVec3::AXES[(axis + turn) % 3]);
        let corners = [place, place + u, place + u + v, place + v].map(index);
        let is_inside = corners.map(|corner| samples[corner] < 0.0);
        if (0..3).all(|k| is_inside[k] != is_inside[k + 1]) {
            let outside = corners.into_iter().filter(|&corner| samples[corner] >= 0.0);
            outside
                .min_by(|&a, &b| samples[a].total_cmp(&samples[b]))
                .into_iter()
                .for_each(|nearer| samples[nearer] = -1e-6);
        }
    }
    let sample = |place: IVec3| samples[index(place)];

    // Each cell that the surface passes through has a vertex, and each grid edge that it cuts has a quad.
    let (mut numbers, mut sums, mut quads) = (HashMap::new(), Vec::<(Vec3, f32)>::new(), Vec::new());
    for (place, axis) in edges {
        let [along, u, v] = [0, 1, 2].map(|turn| IVec3::AXES[(axis + turn) % 3]);
        let [here, there] = [place, place + along].map(sample);
        if (here < 0.0) != (there < 0.0) {
            let cut = position(place).lerp(position(place + along), here / (here - there));
            let mut quad = [place, place - u, place - u - v, place - v].map(|cell| {
                let number = *numbers.entry(cell).or_insert(sums.len());
                sums.resize(numbers.len(), (Vec3::ZERO, 0.0));
                sums[number] = (sums[number].0 + cut, sums[number].1 + 1.0);
                number as u32
            });
            if there < 0.0 {
                quad.reverse();
            }
            quads.push(quad);
        }
    }
    let onto_surface = |point: Vec3| {
        let slope = Vec3::from(Vec3::AXES.map(|axis| distance(point + 1e-3 * axis) - distance(point - 1e-3 * axis)));
        point - distance(point) * slope.normalize_or_zero()
    };
    let positions: Vec<_> = sums.iter().map(|(sum, count)| onto_surface(sum / count)).collect();
    let length = |a: u32, b: u32| positions[a as usize].distance(positions[b as usize]);
    let split = |&[a, b, c, d]: &[u32; 4]| {
        if length(a, c) < length(b, d) { [[a, b, c], [a, c, d]] } else { [[a, b, d], [b, c, d]] }
    };
    let triangles = quads.iter().flat_map(split).collect();
    (positions, triangles)
}
