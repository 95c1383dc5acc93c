// A cloth's own part of the published vertices.

fn published_cloth(cloth: u32) -> Published {
    return Published(cloths[cloth].setup.first_output, cloths[cloth].setup.output_count);
}
