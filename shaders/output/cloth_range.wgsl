// A cloth's own part of the published vertices.

//#import common/types

fn published_cloth(cloth: u32) -> VertexRange {
    return VertexRange(cloths[cloth].setup.first_output, cloths[cloth].setup.output_count);
}
