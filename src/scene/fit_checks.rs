//! Warnings about a pattern that does not fit the body that it is sewn on, from their sizes and girths.

use std::collections::BTreeMap;

use glam::{DVec2, DVec3, Vec2, Vec3Swizzles};

use super::definition::SceneCloth;
use super::garment::Body;
use crate::mesh::{UnionFind, aabb};
use crate::tuning::scene::{GARMENT_SIZE_RATIOS, GIRTH_RATIOS, GIRTH_SLICES, MAX_GARMENT_OVERHANG, PLACEMENT_SLICES};

/// A closed curve in which a level plane cuts a surface.
struct Section {
    girth: f64,
    /// In x and z.
    bounds: [DVec2; 2],
}

/// The closed sections at a height. `length` measures a step in a triangle, given in barycentric coordinates.
fn sections(
    positions: &[DVec3],
    triangles: &[[u32; 3]],
    height: f64,
    length: impl Fn(usize, DVec3) -> f64,
) -> Vec<Section> {
    let (mut edges, mut segments) = (BTreeMap::new(), Vec::new());
    for (index, triangle) in triangles.iter().enumerate() {
        let corners = triangle.map(|vertex| positions[vertex as usize]);
        let cut = |k: usize| {
            let next = (k + 1) % 3;
            let fraction = (height - corners[k].y) / (corners[next].y - corners[k].y);
            let ends = [triangle[k].min(triangle[next]), triangle[k].max(triangle[next])];
            (ends, DVec3::AXES[k].lerp(DVec3::AXES[next], fraction), corners[k].lerp(corners[next], fraction))
        };
        let mut cuts = (0..3).filter(|&k| (corners[k].y > height) != (corners[(k + 1) % 3].y > height)).map(cut);
        let (Some(first), Some(second)) = (cuts.next(), cuts.next()) else { continue };
        let ends = [first.0, second.0].map(|edge| {
            let count = edges.len() as u32;
            *edges.entry(edge).or_insert(count)
        });
        segments.push((ends, length(index, second.1 - first.1), first.2.xz()));
    }
    let mut curves = UnionFind::new(edges.len());
    segments.iter().for_each(|&([a, b], ..)| curves.union(a, b));
    // A closed curve has as many segments as it has cut edges.
    let mut found = BTreeMap::new();
    for ([end, _], length, point) in segments {
        let (section, surplus) =
            found.entry(curves.find(end)).or_insert((Section { girth: 0.0, bounds: [point; 2] }, 0));
        *section = Section {
            girth: section.girth + length,
            bounds: [section.bounds[0].min(point), section.bounds[1].max(point)],
        };
        *surplus += 1;
    }
    (0..edges.len() as u32)
        .for_each(|edge| _ = found.entry(curves.find(edge)).and_modify(|(_, surplus)| *surplus -= 1));
    found.into_values().filter(|(_, surplus)| *surplus >= 0).map(|(section, _)| section).collect()
}

/// Why a garment does not fit a body, if it does not.
pub(super) fn misfit(cloth: &SceneCloth, body: &Body<'_>) -> Option<String> {
    let ([low, high], [body_low, body_high]) = (cloth.bounds(), aabb(body.positions.iter().copied()));
    let (size, body_size) = ((high - low).max_element(), (body_high - body_low).max_element());
    if !(GARMENT_SIZE_RATIOS[0]..=GARMENT_SIZE_RATIOS[1]).contains(&(size / body_size)) {
        return Some(format!(
            "is {size:.2} m across and the body {body_size:.2} m, so their units differ; set the `scale` of the one that is not in metres"
        ));
    }
    if low.cmpgt(body_high).any()
        || body_low.cmpgt(high).any()
        || high.y - body_high.y > MAX_GARMENT_OVERHANG * body_size
    {
        return Some(format!(
            "is placed from {low:.2} to {high:.2}, mostly clear of the body, which is from {body_low:.2} to {body_high:.2}; \
             move one with `translate`, or check its `scale`"
        ));
    }
    let girths = girths(cloth, body, [body_low.y, body_high.y]);
    let ratio = |&(_, own, [least, _]): &(f64, f64, [f64; 2])| own / least;
    let &(height, own, [least, most]) = girths.iter().min_by(|a, b| ratio(a).total_cmp(&ratio(b)))?;
    let remedy = "use a pattern that was drafted for this body, or set its `scale`";
    if own < GIRTH_RATIOS[0] * least {
        return Some(format!(
            "is too small: at y = {height:.2} it is {own:.2} m round, and the body at least {least:.2} m; {remedy}"
        ));
    }
    let is_too_large = girths.iter().all(|(_, own, [_, most])| *own > GIRTH_RATIOS[1] * most);
    is_too_large.then(|| {
        format!("is too large: at y = {height:.2} it is {own:.2} m round, and the body at most {most:.2} m; {remedy}")
    })
}

/// For each section of the garment that goes round the body: its height, its girth in the flat panels, and the least and
/// greatest girth of the largest limb inside it, at the heights that it may slide to.
fn girths(cloth: &SceneCloth, body: &Body<'_>, [bottom, top]: [f64; 2]) -> Vec<(f64, f64, [f64; 2])> {
    let height = |slice: usize| bottom + (top - bottom) * (slice as f64 + 0.5) / GIRTH_SLICES as f64;
    let in_space = |triangle: usize, step: DVec3| {
        let corners = body.triangles[triangle].map(|vertex| body.positions[vertex as usize]);
        (corners[0] * step.x + corners[1] * step.y + corners[2] * step.z).length()
    };
    let of_body: Vec<_> =
        (0..GIRTH_SLICES).map(|slice| sections(&body.positions, body.triangles, height(slice), in_space)).collect();

    let (rest, texcoords) = (cloth.mesh.rest(), cloth.mesh.corner_texcoords().unwrap_or_default());
    let positions: Vec<_> = rest.positions.iter().map(|&position| cloth.def.pose.transform(position)).collect();
    let in_panel = |triangle: usize, step: DVec3| {
        let corners = texcoords[triangle].map(|corner| Vec2::from(corner).as_dvec2());
        (corners[0] * step.x + corners[1] * step.y + corners[2] * step.z).length()
    };
    let mut girths = Vec::new();
    for slice in 0..GIRTH_SLICES {
        for Section { girth, bounds: [low, high] } in sections(&positions, &rest.triangles, height(slice), in_panel) {
            let inside = |parts: &Vec<Section>| {
                let is_inside = |part: &&Section| {
                    let centre = part.bounds[0].midpoint(part.bounds[1]);
                    centre.cmpge(low).all() && centre.cmple(high).all()
                };
                parts.iter().filter(is_inside).map(|part| part.girth).fold(0.0, f64::max)
            };
            let nearby =
                of_body[slice.saturating_sub(PLACEMENT_SLICES)..].iter().take(2 * PLACEMENT_SLICES + 1).map(inside);
            let range = nearby.fold([f64::MAX, 0.0], |[least, most], girth| [least.min(girth), most.max(girth)]);
            girths.extend((range[1] > 0.0).then_some((height(slice), girth, range)));
        }
    }
    girths
}
