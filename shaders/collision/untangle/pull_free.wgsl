// Cloth that a limb has gone right through cannot get off it by the nearest way, which splits it
// round the limb. A crossing with a closed mesh that lasts is taken for that. For a while the mesh
// lets the cloth through, and the cloth is pulled so that its nearest border passes the limb.

//#import common/math

// In seconds: each round starts with the ordinary rescue.
const PATIENCE = 0.2;
const SNAG_ROUND = 0.6;
// In m/s.
const UNSNAGGING_SPEED = 0.8;

// Zero unless the point is being pulled free.
fn unsnagging_way(point: u32) -> vec3f {
    if points[point].crossing_time % SNAG_ROUND < PATIENCE {
        return vec3f();
    }
    return unit(points[points[point].inward_neighbour].start - points[point].start);
}
