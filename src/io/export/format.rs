//! The cache formats, and their file extensions.

use std::path::Path;

/// A file format for animated meshes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Binary glTF, `.glb`: one clip of morph targets, skins and poses. At most 10,001 frames.
    Glb,
    /// USD as text, `.usda`: a time sample of the points for each frame.
    Usda,
    /// Wavefront OBJ, `.obj`: exactly one frame.
    Obj,
    /// Point Cache 2, `.pc2`: positions only.
    Pc2,
    /// LightWave's point cache, `.mdd`: positions and frame times.
    Mdd,
    /// Vertex animation textures: a still `.glb`, with side files that hold its frames. No extension selects it.
    Vat,
}

impl Format {
    const EXTENSIONS: [(&str, Self); 5] =
        [("glb", Self::Glb), ("usda", Self::Usda), ("obj", Self::Obj), ("pc2", Self::Pc2), ("mdd", Self::Mdd)];

    /// The format that a path's extension names, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::EXTENSIONS.iter().find(|(known, _)| extension.eq_ignore_ascii_case(known)).map(|&(_, format)| format)
    }
}
