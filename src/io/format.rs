//! Tells a mesh file's format from its first bytes or its extension, and says how to convert one that is not read.

use std::path::Path;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum MeshFormat {
    Obj,
    Ply,
    Stl,
    Gltf,
    Fbx,
    /// A format that Toile does not read: what such a file is, and the first step in converting it.
    Foreign(&'static str, &'static str),
}

use MeshFormat::{Fbx, Foreign, Gltf, Obj, Ply, Stl};

const IMPORT: &str = "import it in Blender";
const REOPEN: &str = "open it in the program that made it";
const TESSELLATE: &str = "mesh it in a CAD program, such as FreeCAD,";

/// A format's extensions, and the bytes that its files may start with.
type Signature = (&'static [&'static str], &'static [&'static [u8]], MeshFormat);

const FORMATS: &[Signature] = &[
    (&["obj"], &[], Obj),
    (&["ply"], &[b"ply\n", b"ply\r"], Ply),
    (&["stl"], &[], Stl),
    (&["glb", "gltf", "vrm"], &[b"glTF\x02\0\0\0"], Gltf),
    (&["fbx"], &[b"Kaydara FBX Binary", b"; FBX "], Fbx),
    (&["abc"], &[b"Ogawa"], Foreign("an Alembic cache", IMPORT)),
    (&["usd", "usda", "usdc", "usdz"], &[b"#usda ", b"PXR-USDC"], Foreign("a USD file", IMPORT)),
    (&["blend", "blend1"], &[b"BLENDER-", b"BLENDER_", b"BLENDER17"], Foreign("a Blender file", "open it in Blender")),
    (&["dae"], &[], Foreign("a COLLADA file", "import it in Godot, or in Blender before 5.0,")),
    (&["3ds"], &[], Foreign("a 3D Studio file", "open it in MeshLab")),
    (&["off", "x3d", "wrl"], &[], Foreign("an OFF, X3D or VRML file", "open it in MeshLab")),
    (&["3mf"], &[], Foreign("a 3MF file", "open it in FreeCAD or a slicer")),
    (&["max"], &[], Foreign("a 3ds Max scene", "open it in 3ds Max")),
    (&["ma", "mb"], &[b"//Maya ASCII"], Foreign("a Maya scene", "open it in Maya")),
    (&["c4d"], &[], Foreign("a Cinema 4D scene", "open it in Cinema 4D")),
    (&["hip", "hipnc", "hiplc", "bgeo"], &[], Foreign("a Houdini file", "open it in Houdini")),
    (&["zprj", "zpac", "avt"], &[], Foreign("a CLO or Marvelous Designer file", REOPEN)),
    (&["ztl", "zpr"], &[], Foreign("a ZBrush file", "open it in ZBrush")),
    (&["duf", "dsf"], &[], Foreign("a Daz Studio file", "open it in Daz Studio")),
    (&["skp"], &[], Foreign("a SketchUp model", "open it in SketchUp")),
    (&["vroid"], &[], Foreign("a VRoid Studio project", "open it in VRoid Studio")),
    (&["pmx", "pmd"], &[b"PMX "], Foreign("a MikuMikuDance model", "import it in Blender with MMD Tools")),
    (&["uasset"], &[], Foreign("an Unreal Engine asset", "open it in the Unreal Editor")),
    (&["step", "stp", "iges", "igs", "3dm", "dwg", "dxf"], &[b"ISO-10303-21"], Foreign("a CAD file", TESSELLATE)),
    (&["drc"], &[b"DRACO\x02"], Foreign("a bare Draco stream", "unpack it with draco_decoder")),
    (&["bvh"], &[], Foreign("motion capture with no mesh", "put it on a character in Blender")),
    (&["pc2", "mdd"], &[b"POINTCACHE2"], Foreign("a point cache with no faces", "open the mesh that it animates")),
    (&["zip", "7z", "rar", "gz", "unitypackage"], &[], Foreign("an archive", "unpack it, open the mesh in it")),
];

/// How many of a file's first bytes [`MeshFormat::of`] looks at.
pub(super) const HEAD_BYTES: usize = 64;

impl MeshFormat {
    /// `head` is the start of the file. It counts for more than the extension, since files get renamed.
    pub(super) fn of(path: &Path, head: &[u8]) -> Option<Self> {
        let extension = path.extension().unwrap_or_default();
        let by_extension =
            FORMATS.iter().find(|(known, ..)| known.iter().any(|known| extension.eq_ignore_ascii_case(known)));
        let by_content = FORMATS.iter().find(|(_, starts, _)| starts.iter().any(|start| head.starts_with(start)));
        match by_extension {
            // A binary STL file starts with any text.
            Some((_, _, Stl)) => Some(Stl),
            _ => by_content.or(by_extension).map(|&(_, _, format)| format),
        }
    }
}

/// Whether a file is the stand-in that Git LFS leaves where it has not fetched the contents.
pub(super) fn is_lfs_pointer(head: &[u8]) -> bool {
    head.starts_with(b"version https://git-lfs")
}
