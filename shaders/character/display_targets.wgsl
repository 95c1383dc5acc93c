// Before `publish`: tells each vertex where its guide is shown, unless a pin of the host's holds it.

@group(0) @binding(0) var<storage> leashes: array<Leash>;
@group(0) @binding(1) var<storage, read_write> particles: array<Particle>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
    let leash = leashes[id.x];
    if leash.vertex == NONE || leash.holder == 0u {
        return;
    }
    let particle = &particles[leash.vertex];
    if (*particle).holder == 0u || (*particle).holder == leash.holder {
        (*particle).grip = leash.shown;
        (*particle).blend = leash.blend;
        (*particle).guide_holder = leash.holder;
    }
}
