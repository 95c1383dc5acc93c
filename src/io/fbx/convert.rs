//! `ufbx`'s vectors, matrices and names as Toile's.

use glam::{Affine3A, Quat, Vec3};

use crate::animation::Transform;

pub(super) fn vector(ufbx::Vec3 { x, y, z }: ufbx::Vec3) -> Vec3 {
    [x, y, z].map(|number| number as f32).into()
}

pub(super) fn rotation(ufbx::Quat { x, y, z, w }: ufbx::Quat) -> Quat {
    Quat::from_array([x, y, z, w].map(|number| number as f32))
}

pub(super) fn transform(from: &ufbx::Transform) -> Transform {
    Transform { translation: vector(from.translation), rotation: rotation(from.rotation), scale: vector(from.scale) }
}

pub(super) fn matrix(m: &ufbx::Matrix) -> Affine3A {
    let columns = [m.m00, m.m10, m.m20, m.m01, m.m11, m.m21, m.m02, m.m12, m.m22, m.m03, m.m13, m.m23];
    Affine3A::from_cols_array(&columns.map(|number| number as f32))
}

pub(super) fn name(element: &ufbx::Element) -> Option<String> {
    (!element.name.is_empty()).then(|| element.name.to_string())
}

/// An element's index in the scene's list of its type.
pub(super) fn index(element: &ufbx::Element) -> usize {
    element.typed_id as usize
}
