// Frees cloth that a limb has gone right through. The nearest exit cannot, since it splits the cloth around the limb. A
// lasting intersection with a closed mesh is taken for this case: for a while the mesh lets the cloth through, and the
// cloth is pulled until its nearest border has passed the limb.

//#import common/math
//#import tuning/collision
// Expects from the kernel: points.

// A unit vector, or zero unless the point is being pulled free.
fn pull_free_direction(point: u32) -> vec3f {
    let age = points[point].crossing_time;
    if age % PULL_FREE_PERIOD < PULL_FREE_DELAY || age > UNTANGLE_TIME_LIMIT {
        return vec3f();
    }
    return unit(points[points[point].inward_neighbour].start - points[point].start);
}
