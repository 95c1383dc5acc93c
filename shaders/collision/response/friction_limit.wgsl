// Brings friction between cloths back to Coulomb's limit in mid-solve. Its stiffness was chosen for the predicted slide,
// so a cloth that is jerked away in this very substep would drag the other along at any acceleration.
//#import collision/response/adjacency
//#import common/history
//#import common/scratch
//#import tuning/collision
// Expects from the kernel: contacts.

struct FrictionExcess {
    // The part of the contact's friction that is past its limit, at the solution so far.
    fraction: f32,
    // The friction's whole impulse, as predicted and as solved.
    predicted: vec3f,
    solved: vec3f,
}

fn friction_excess(index: u32) -> FrictionExcess {
    let normal = contacts[index].normal;
    let stiffness = contacts[index].tangent_stiffness;
    let predicted = contacts[index].impulse - normal * dot(normal, contacts[index].impulse);
    let change = relative_field(index, SOLUTION);
    let solved = predicted - stiffness * (change - normal * dot(normal, change));
    // Friction is at its limit when it is predicted to slide, and otherwise reaches it at SLIP_LIMIT.
    let limit = max(length(predicted), stiffness * SLIP_LIMIT / implicit_step_size(contacts[index].cloth));
    let is_within = length(solved) <= MAX_FRICTION_EXCESS * limit || all(normal == vec3f());
    return FrictionExcess(select(1.0 - limit / length(solved), 0.0, is_within), predicted, solved);
}
