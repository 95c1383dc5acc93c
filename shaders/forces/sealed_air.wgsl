// Boyle's law for the air in each closed piece of a sealed cloth, linearised about the predicted positions. With the volume's
// gradient g, the force is p g. That goes into the right-hand side, and `solver/pcg/sealed_rows` multiplies by its Jacobian.

//#import common/history
//#import common/reduction
//#import common/scratch
//#import common/types
//#import common/uniforms
//#import forces/sealed_table
//#import forces/types
//#import tuning/forces
//#import tuning/shared

@group(0) @binding(0) var<storage> cloths: array<Cloth>;
@group(0) @binding(1) var<storage> cloth_inputs: array<ClothInputs>;
@group(0) @binding(2) var<storage> rows: array<Row>;
@group(0) @binding(3) var<storage> corners: array<Corner>;
@group(0) @binding(4) var<storage> particles: array<Particle>;
@group(0) @binding(5) var<storage, read_write> scratch: array<vec3f>;

fn position_of(vertex: u32, is_predicted: bool) -> vec3f {
    if is_predicted {
        return scratch[scratch_index(PREDICTED_POSITION, vertex)];
    }
    return particles[vertex].position;
}

// Stores the gradients of a chunk's fans, and returns their part of the volume, which is ⅓ Σ x·g.
fn measure_chunk(table: SealedTable, cloth: u32, chunk: vec3u, is_predicted: bool) -> f32 {
    // Measuring from a point of the piece keeps the terms as small as the volume.
    let first_fan = u32(scratch[table.order + piece_entries(table, chunk.z).x].x);
    let reference = position_of(fan_vertex(table, cloth, first_fan), is_predicted);
    var volume = 0.0;
    for (var index = chunk.x; index < chunk.y; index++) {
        let entry = scratch[table.order + index];
        let vertex = fan_vertex(table, cloth, u32(entry.x));
        let row = rows[vertex];
        let position = position_of(vertex, is_predicted);
        var corner = row.first_corner + u32(entry.y);
        var spoke = position_of(corners[corner].neighbour, is_predicted) - position;
        var gradient = vec3f();
        for (var left = u32(abs(entry.z)); left > 0u; left--) {
            corner = next_corner(row, corner);
            let next = position_of(corners[corner].neighbour, is_predicted) - position;
            gradient += cross(spoke, next);
            spoke = next;
        }
        gradient *= sign(entry.z) / 6.0;
        scratch[table.gradients + u32(entry.x)] = gradient;
        volume += dot(position - reference, gradient) / 3.0;
    }
    return volume;
}

// x: the chunk's part of the predicted volume. y: its part of the present volume, if the air is being sealed in now.
fn chunk_volumes(table: SealedTable, cloth: u32, index: u32) -> vec3f {
    let chunk = vec3u(scratch[table.chunks + index]);
    var volumes = vec3f();
    for (var turn = u32(scratch[table.states + chunk.z].x != 0.0); turn < not_unrolled(2u); turn++) {
        volumes = vec3f(measure_chunk(table, cloth, chunk, turn == 1u), volumes.x, 0.0);
    }
    return volumes;
}

fn apply_gas_law(table: SealedTable, cloth: u32, piece: u32) {
    let volumes = max(sum_chunks(table, piece).xy, vec2f()) + scratch[table.pieces + piece].z;
    let stored = scratch[table.states + piece].x;
    let sealed_volume = select(stored, volumes.y, stored == 0.0);
    let volume = max(volumes.x, sealed_volume / MAX_AIR_COMPRESSION);
    // From the difference of the volumes, since the result is usually far less than the atmosphere's pressure.
    let pressure =
        (ATMOSPHERIC_PRESSURE * (sealed_volume - volume) + cloth_inputs[cloth].pressure * sealed_volume) / volume;
    // Under the atmosphere's pressure this is the secant to it. The tangent there would overshoot to a negative volume.
    let stiffness = (ATMOSPHERIC_PRESSURE + max(pressure, 0.0)) / volume;
    let step_size = implicit_step_size(cloth);
    let weight = substep.external_weight * step_size;
    scratch[table.states + piece] = vec3f(sealed_volume, pressure, weight * step_size * stiffness);
    scratch[table.factors + piece] = vec3f(weight * pressure);
}

@compute @workgroup_size(CLOTH_THREADS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let cloth = group.x;
    if make_uniform(u32(is_sealed(cloth) && cloths[cloth].state.is_asleep == 0u), thread) == 0u {
        return;
    }
    let table = sealed_table(cloth);
    for (var chunk = thread; chunk < table.chunk_count; chunk += CLOTH_THREADS) {
        scratch[table.partial_sums + chunk] = chunk_volumes(table, cloth, chunk);
    }
    storageBarrier();
    for (var piece = thread; piece < table.piece_count; piece += CLOTH_THREADS) {
        apply_gas_law(table, cloth, piece);
    }
    storageBarrier();
    for (var own = thread; own < cloths[cloth].setup.vertex_count; own += CLOTH_THREADS) {
        scratch[scratch_index(EXTERNAL_IMPULSE, cloths[cloth].setup.first_vertex + own)] += weighted_gradient(table, own);
    }
}
