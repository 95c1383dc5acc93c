//! Tutte's embedding (1963): with a disc's boundary fixed on a convex polygon, and each other vertex a positive mix of its
//! neighbours, no triangle overlaps another.

use glam::DVec2;

use crate::tuning::pattern::TUTTE_TOLERANCE;

/// Places the vertices that are `None`, by conjugate gradients on the graph Laplacian of these weighted edges.
pub(super) fn embed(fixed: &[Option<DVec2>], edges: &[([u32; 2], f64)]) -> Vec<DVec2> {
    let multiply = |vector: &[DVec2]| {
        let mut product = vec![DVec2::ZERO; vector.len()];
        for &([a, b], weight) in edges {
            let pull = weight * (vector[a as usize] - vector[b as usize]);
            (product[a as usize], product[b as usize]) = (product[a as usize] + pull, product[b as usize] - pull);
        }
        product.iter_mut().zip(fixed).filter(|(_, fixed)| fixed.is_some()).for_each(|(row, _)| *row = DVec2::ZERO);
        product
    };
    let dot = |a: &[DVec2], b: &[DVec2]| a.iter().zip(b).map(|(a, b)| a.dot(*b)).sum::<f64>();
    let mut points: Vec<_> = fixed.iter().map(|point| point.unwrap_or_default()).collect();
    let mut residual: Vec<_> = multiply(&points).into_iter().map(|row| -row).collect();
    let mut direction = residual.clone();
    let mut norm = dot(&residual, &residual);
    let goal = TUTTE_TOLERANCE.powi(2) * norm;
    for _ in 0..2 * points.len() {
        if norm <= goal {
            break;
        }
        let product = multiply(&direction);
        let step = norm / dot(&direction, &product);
        points.iter_mut().zip(&direction).for_each(|(point, direction)| *point += step * direction);
        residual.iter_mut().zip(&product).for_each(|(residual, product)| *residual -= step * product);
        let previous = std::mem::replace(&mut norm, dot(&residual, &residual));
        direction
            .iter_mut()
            .zip(&residual)
            .for_each(|(direction, residual)| *direction = residual + norm / previous * *direction);
    }
    points
}
