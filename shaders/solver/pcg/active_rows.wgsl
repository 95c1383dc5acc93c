// Which rows a phase of the solve works on. With decomposition, that is mostly those of the component whose turn it is.

//#import common/constraint_filter
//#import common/scratch
//#import common/solve_phase
//#import common/uniforms
// Expects from the kernel: scratch.

// Zero for a vertex that is fully constrained, or whose component is small, and so solved already.
fn component_number(vertex: u32) -> u32 {
    return u32(scratch[scratch_index(CONSTRAINED, vertex)].x) / COMPONENT_STRIDE;
}

fn is_stuck(vertex: u32, constraint: ConstraintFilter) -> bool {
    return constraint.count == 3.0 && scratch[scratch_index(CONSTRAINED, vertex)].z != 0.0;
}

// Without decomposition, a fully constrained vertex's row is multiplied once, to give its fields a value.
fn is_multiplied(vertex: u32, constraint: ConstraintFilter, phase: u32, component: u32) -> bool {
    if !HAS_COMPONENTS || phase == PHASE_LINE_SEARCH {
        return constraint.count != 3.0 || phase == PHASE_WARM_START;
    }
    if phase == PHASE_STUCK_FORCES {
        return is_stuck(vertex, constraint);
    }
    return phase != PHASE_NEXT_COMPONENT && component_number(vertex) == component;
}
