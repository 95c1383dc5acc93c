// A cloth's own range of the output vertices.

//#import common/types
// Expects from the kernel: cloths.

fn cloth_vertex_range(cloth: u32) -> VertexRange {
    return VertexRange(cloths[cloth].setup.first_output, cloths[cloth].setup.output_count);
}
