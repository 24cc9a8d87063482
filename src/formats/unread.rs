//! The formats that people will try and that are not read, each with the way to a mesh.

use super::common::names::has_extension;

#[derive(Debug, thiserror::Error)]
#[error("it is {kind}, which Meshink does not read. {advice}")]
pub struct UnreadFormat {
    /// With its article.
    kind: &'static str,
    advice: &'static str,
    extensions: &'static [&'static str],
    /// A file may begin with any of these.
    signatures: &'static [&'static [u8]],
}

const FROM_CAD: &str = "Export it as glTF, 3MF or STL from FreeCAD or the program that made it.";
const FROM_BLENDER: &str = "Import it into Blender, and export it as glTF.";
const STEP_SIGNATURE: &[u8] = b"ISO-10303-21";

const IFC: UnreadFormat = UnreadFormat {
    kind: "an IFC building model",
    advice: "Convert it to GLB with IfcOpenShell's IfcConvert.",
    extensions: &["ifc", "ifczip"],
    signatures: &[],
};

pub const POINT_CLOUD: UnreadFormat = UnreadFormat {
    kind: "a point cloud with no faces",
    advice: "Make a surface from it in MeshLab or CloudCompare, and save that as PLY.",
    extensions: &["xyz", "pts", "ptx", "pcd", "las", "laz", "e57", "splat", "spz"],
    signatures: &[b"LASF", b"ASTM-E57", b"# .PCD"],
};

const UNREAD: &[UnreadFormat] = &[
    UnreadFormat { kind: "a STEP file", advice: FROM_CAD, extensions: &["step", "stp"], signatures: &[STEP_SIGNATURE] },
    UnreadFormat { kind: "an IGES file", advice: FROM_CAD, extensions: &["iges", "igs"], signatures: &[] },
    IFC,
    UnreadFormat {
        kind: "a USD file",
        advice: FROM_BLENDER,
        extensions: &["usd", "usda", "usdc", "usdz"],
        signatures: &[b"#usda", b"PXR-USDC"],
    },
    UnreadFormat {
        kind: "a Blender file",
        advice: "In Blender, choose File > Export > glTF 2.0.",
        extensions: &["blend"],
        signatures: &[b"BLENDER_v", b"BLENDER-v", b"BLENDER17"],
    },
    UnreadFormat {
        kind: "a SketchUp file",
        advice: "In SketchUp, export it as GLB or COLLADA.",
        extensions: &["skp"],
        signatures: &[b"\xff\xfe\xff\x0eS\0k\0e\0t\0c\0h\0U\0p\0"],
    },
    UnreadFormat {
        kind: "a 3DS file",
        advice: "Open it in MeshLab, and export it as OBJ.",
        extensions: &["3ds"],
        signatures: &[],
    },
    UnreadFormat {
        kind: "a VTK file",
        advice: "In ParaView, apply Extract Surface and save that as PLY.",
        extensions: &["vtk", "vtp", "vtu"],
        signatures: &[b"# vtk DataFile", b"<VTKFile"],
    },
    UnreadFormat {
        kind: "a volume",
        advice: "Segment it in 3D Slicer, and export the surface as STL.",
        extensions: &["dcm", "nii", "nrrd", "nhdr", "mha", "mhd", "vti", "vdb"],
        signatures: &[b"NRRD000"],
    },
    POINT_CLOUD,
    UnreadFormat {
        kind: "a RAR or 7z archive",
        advice: "Unpack it, and open the model in it.",
        extensions: &["rar", "7z"],
        signatures: &[b"Rar!\x1a\x07", b"7z\xbc\xaf\x27\x1c"],
    },
];

impl UnreadFormat {
    pub fn by_extension(file_name: &str) -> Option<&'static Self> {
        let file_name = file_name.strip_suffix(".gz").unwrap_or(file_name);
        UNREAD.iter().find(|format| has_extension(file_name, format.extensions))
    }

    pub(super) fn by_content(bytes: &[u8]) -> Option<&'static Self> {
        const HEADER_BYTES: usize = 4096;
        let header = &bytes[..bytes.len().min(HEADER_BYTES)];
        if bytes.starts_with(STEP_SIGNATURE) && memchr::memmem::find(header, b"('IFC").is_some() {
            return Some(&IFC);
        }
        UNREAD.iter().find(|format| format.signatures.iter().any(|signature| bytes.starts_with(signature)))
    }
}
