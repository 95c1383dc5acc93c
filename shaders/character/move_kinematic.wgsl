// Before `predict`: moves the vertices that their guides hold, and takes the stop at a limit out of
// BDF2's history, which would carry it on as a bounce.

@group(0) @binding(0) var<storage> leashes: array<Leash>;
@group(0) @binding(1) var<storage> cloths: array<Cloth>;
@group(0) @binding(2) var<storage> anchors: array<Anchor>;
@group(0) @binding(3) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leash = leashes[id.x];
    if leash.vertex == NONE {
        return;
    }
    let particle = &particles[leash.vertex];
    if (*particle).holder != 0u {
        if (*particle).holder == leash.holder {
            (*particle).grip = mix(leash.before, leash.after, substep.progress.y);
            (*particle).guide_holder = leash.holder;
        }
        return;
    }
    let anchor_end = particles[leash.tether].position + particles[leash.tether].travel;
    for (var which = 0u; which < LIMITS; which++) {
        let limit = limit_of(leash, which, anchor_end);
        let over = overstep(limit, (*particle).position - limit.start);
        if over.w > 0.0 {
            let way = over.xyz;
            let travel = min(dot(way, (*particle).travel), dot(way, limit.end - limit.start));
            (*particle).velocity += way * (travel / substep.duration - dot(way, (*particle).velocity));
            (*particle).position_change += way * (travel - dot(way, (*particle).position_change));
            (*particle).velocity_change -= way * dot(way, (*particle).velocity_change);
        }
    }
}
