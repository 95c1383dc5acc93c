// A cloth's lasting intersection with itself is smoothed and pulled apart in turns.

//#import tuning/collision
// Expects from the kernel: points.

fn is_smoothed(point: u32) -> bool {
    let age = -points[point].crossing_time;
    return age < UNTANGLE_TIME_LIMIT && age % SMOOTHING_PERIOD > SMOOTHING_DELAY;
}
