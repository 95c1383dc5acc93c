// Linear blend skinning.

//#import character/types

@group(0) @binding(6) var<storage> skeleton_poses: array<vec4f>;
@group(0) @binding(7) var<storage> morph_offsets: array<MorphOffset>;

// By rows, so that a vector goes on its left.
fn skin_matrix(point: SkinnedPoint, moment: u32) -> mat3x4f {
    var matrix = mat3x4f();
    for (var place = 0u; place < 4u; place++) {
        let first = 3u * point.joints[place] + moment;
        matrix += mat3x4f(skeleton_poses[first], skeleton_poses[first + 3u], skeleton_poses[first + 6u]) * point.weights[place];
    }
    return matrix;
}

fn skinned(point: SkinnedPoint, moment: u32) -> vec3f {
    var position = point.position;
    for (var morph = point.first_morph; morph < point.morph_end; morph++) {
        position += skeleton_poses[3u * morph_offsets[morph].weight + moment].x * morph_offsets[morph].offset;
    }
    return vec4f(position, 1.0) * skin_matrix(point, moment);
}
