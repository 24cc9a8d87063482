//! Files that use most of what their formats can hold. Tests check them, and then damage them.

use image::{ImageFormat, RgbaImage};

use super::writers::fbx::{Fbx, Field, group, layer, leaf, property, text};
use crate::testing::png;

pub type Files = Vec<(&'static str, Vec<u8>)>;

pub const SQUARE: [[f32; 3]; 4] = [[0.0; 3], [1.0, 0.0, 0.0], [1.0, 1.0, 0.0], [0.0, 1.0, 0.0]];

pub fn green() -> RgbaImage {
    RgbaImage::from_pixel(4, 4, [0, 255, 0, 255].into())
}

pub fn encoded(image: &RgbaImage, format: ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    match format {
        ImageFormat::Jpeg => image::DynamicImage::from(image.clone()).to_rgb8().write_to(&mut bytes, format).unwrap(),
        _ => image.write_to(&mut bytes, format).unwrap(),
    }
    bytes.into_inner()
}

/// In inches with Z up. `sign` is a textured square, turned a quarter about its pivot at (1, 0, 0). The upper edge of
/// `flag` follows a bone that stands 3 along x, and a shape at half weight moves its first corner 1 along z.
pub fn fbx() -> Fbx {
    let mut fbx = Fbx::default();
    let axes = [("UpAxis", 2.0), ("FrontAxis", 1.0), ("FrontAxisSign", -1.0), ("UnitScaleFactor", 2.54)];
    let signs = [("UpAxisSign", 1.0), ("CoordAxis", 0.0), ("CoordAxisSign", 1.0)];
    fbx.settings = axes.into_iter().chain(signs).map(|(name, value)| property(name, &[value])).collect();
    let quad = [vec![0, 1, 2, 3]];

    let turn = vec![property("Lcl Rotation", &[0.0, 0.0, 90.0]), property("RotationPivot", &[1.0, 0.0, 0.0])];
    let sign = fbx.node("sign", 0, turn);
    let uvs = leaf("UV", Field::Numbers(vec![0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0]));
    let layers = vec![
        layer("LayerElementUV", "ByPolygonVertex", uvs),
        layer("LayerElementMaterial", "AllSame", leaf("Materials", Field::Ints(vec![0]))),
    ];
    fbx.geometry(sign, &SQUARE, &quad, layers);
    let colours = vec![property("DiffuseColor", &[0.5, 0.5, 0.5]), property("Opacity", &[0.5])];
    let paint = fbx.add(
        "Material",
        "Material::paint",
        "",
        vec![leaf("ShadingModel", text("phong")), group("Properties70", colours)],
    );
    let file = leaf("RelativeFilename", text("maps\\green.png"));
    let texture = fbx.add("Texture", "Texture::", "", vec![file.clone()]);
    let video = fbx.add("Video", "Video::", "Clip", vec![file, leaf("Content", Field::Bytes(png(&green())))]);
    fbx.connect(paint, sign, None);
    fbx.connect(texture, paint, Some("DiffuseColor"));
    fbx.connect(video, texture, None);

    let flag = fbx.node("flag", 0, vec![property("GeometricTranslation", &[0.0, 0.0, 5.0])]);
    let cloth = fbx.geometry(flag, &SQUARE, &quad, Vec::new());
    let bone = fbx.node("bone", 0, vec![property("Lcl Translation", &[3.0, 0.0, 0.0])]);
    let identity = || Field::Numbers(nalgebra::Matrix4::identity().as_slice().into());
    let pulls = vec![
        leaf("Indexes", Field::Ints(vec![2, 3])),
        leaf("Weights", Field::Numbers(vec![1.0; 2])),
        leaf("Transform", identity()),
        leaf("TransformLink", identity()),
    ];
    let skin = fbx.add("Deformer", "Deformer::", "Skin", Vec::new());
    let cluster = fbx.add("Deformer", "SubDeformer::", "Cluster", pulls);
    let shapes = fbx.add("Deformer", "Deformer::", "BlendShape", Vec::new());
    let weight = vec![
        group("Properties70", vec![property("DeformPercent", &[50.0])]),
        leaf("FullWeights", Field::Numbers(vec![100.0])),
    ];
    let channel = fbx.add("Deformer", "SubDeformer::curl", "BlendShapeChannel", weight);
    let offsets = vec![leaf("Indexes", Field::Ints(vec![0])), leaf("Vertices", Field::Numbers(vec![0.0, 0.0, 2.0]))];
    let shape = fbx.add("Geometry", "Geometry::curl", "Shape", offsets);
    for (child, parent) in
        [(skin, cloth), (cluster, skin), (bone, cluster), (shapes, cloth), (channel, shapes), (shape, channel)]
    {
        fbx.connect(child, parent, None);
    }
    fbx.add("AnimationStack", "AnimStack::empty", "", Vec::new());
    fbx.animate("wave", bone, "Lcl Translation", "X", &[3.0, 5.0, 3.0]);
    fbx.animate("curl", channel, "DeformPercent", "DeformPercent", &[0.0, 100.0]);
    fbx
}

/// In centimetres with Z up. A square in each form of polygon, one over another, is placed twice; and once more by a
/// skin's bind shape.
pub fn collada() -> Files {
    let document = r##"<?xml version="1.0"?>
<!DOCTYPE COLLADA>
<COLLADA xmlns="http://www.collada.org/2008/03/COLLADASchema" version="1.5.0">
<asset><unit meter="0.01"/><up_axis>Z_UP</up_axis><unheard-of/></asset>
<library_images><image id="picture"><init_from><ref>file:///C:/maps/my%20green.png</ref></init_from></image></library_images>
<library_effects>
 <effect id="printed"><profile_COMMON>
  <newparam sid="surface"><surface type="2D"><init_from>picture</init_from></surface></newparam>
  <newparam sid="sampler"><sampler2D><source>surface</source><wrap_s>CLAMP</wrap_s></sampler2D></newparam>
  <technique><lambert><diffuse><texture texture="sampler" texcoord="UV"/></diffuse></lambert></technique>
 </profile_COMMON></effect>
 <effect id="glass"><profile_COMMON><technique><phong>
  <diffuse><color>1 0 0 1</color></diffuse>
  <transparent opaque="RGB_ZERO"><color>1 1 1 1</color></transparent><transparency><float>0.25</float></transparency>
 </phong></technique></profile_COMMON></effect>
</library_effects>
<library_materials>
 <material id="printed" name="print"><instance_effect url="#printed"/></material>
 <material id="red" name="R&amp;D"><instance_effect url="#glass"/></material>
</library_materials>
<library_geometries><geometry id="stack"><mesh>
 <source id="xyz"><float_array>0 0 0 1 0 0 1 1 0 0 1 0  0 0 1 1 0 1 1 1 1 0 1 1  0 0 2 1 0 2 1 1 2 0 1 2
   0 0 3 1 0 3 1 1 3 0 1 3  0 0 4 1 0 4 1 1 4 0 1 4</float_array>
  <technique_common><accessor count="20" stride="3"/></technique_common></source>
 <source id="uv"><float_array>0.25 0.5 9</float_array><technique_common><accessor count="1" stride="3"/></technique_common></source>
 <vertices id="v"><input semantic="POSITION" source="#xyz"/></vertices>
 <triangles material="a"><input semantic="VERTEX" source="#v" offset="1"/><input semantic="TEXCOORD" source="#uv" offset="0"/>
  <p>0 0 0 1 0 2 0 0 0 2 0 3</p></triangles>
 <polylist material="b"><input semantic="VERTEX" source="#v" offset="0"/><vcount>4</vcount><p>4 5 6 7</p></polylist>
 <polygons><input semantic="VERTEX" source="#v" offset="0"/><p>8 9 10 11</p></polygons>
 <trifans><input semantic="VERTEX" source="#v" offset="0"/><p>12 13 14 15</p></trifans>
 <tristrips><input semantic="VERTEX" source="#v" offset="0"/><p>16 17 19 18</p></tristrips>
</mesh></geometry></library_geometries>
<library_controllers><controller id="skin"><skin source="#stack">
 <bind_shape_matrix>1 0 0 0  0 1 0 20  0 0 1 0  0 0 0 1</bind_shape_matrix>
</skin></controller></library_controllers>
<library_nodes><node id="shared"><instance_geometry url="#stack"><bind_material><technique_common>
 <instance_material symbol="a" target="#printed"/><instance_material symbol="b" target="#red"/>
</technique_common></bind_material></instance_geometry></node></library_nodes>
<library_visual_scenes><visual_scene id="scene">
 <node><translate>10 0 0</translate><rotate>0 0 1 90</rotate><scale>2 1 1</scale><instance_node url="#shared"/></node>
 <node><instance_node url="#shared"/></node>
 <node name="puppet"><translate>99 0 0</translate><instance_controller url="#skin"/></node>
</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#scene"/></scene>
</COLLADA>"##;
    vec![("m.dae", document.into()), ("my green.png", png(&green()))]
}

/// A 3MF object's mesh: the square at height `z`, with these attributes on its two triangles.
fn square(z: u32, attributes: [&str; 2]) -> String {
    let vertices: String = SQUARE.iter().map(|[x, y, _]| format!("<vertex x='{x}' y='{y}' z='{z}'/>\n")).collect();
    let [first, second] = attributes;
    format!(
        "<mesh><vertices>{vertices}</vertices><triangles><triangle v1='0' v2='1' v3='2' {first}/>\n\
         <triangle v1='0' v2='2' v3='3' {second}/></triangles></mesh>"
    )
}

/// The entries of a 3MF in inches. `pair` is two components from another part, and is built 10 along x.
pub fn three_mf() -> Files {
    let root = format!(
        "<model unit='inch' xmlns:m='m' xmlns:p='p'><resources>
        <basematerials id='1'><base name='red' displaycolor='#FF0000'/></basematerials>
        <m:colorgroup id='2'><m:color color='#0000FFFF'/><m:color color='#FFFF00'/></m:colorgroup>
        <m:texture2d id='3' path='/3D/Textures/clear.png' tilestyleu='clamp'/>
        <m:texture2dgroup id='4' texid='3'><m:tex2coord u='0.25' v='0.5'/></m:texture2dgroup>
        <m:multiproperties id='5' pids='1 4'><m:multi pindices='0 0'/></m:multiproperties>
        <object id='6' name='plate' pid='1' pindex='0'>{}</object>
        <object id='7' name='label'>{}</object>
        <object id='8' name='pair'><components><component p:path='/3D/other.model' objectid='6'/>
          <component p:path='/3D/other.model' objectid='6' transform='0 1 0 -1 0 0 0 0 1 0 0 1'/></components></object>
        </resources><build><item objectid='6'/><item objectid='7'/><item objectid='8' transform='1 0 0 0 1 0 0 0 1 10 0 0'/></build></model>",
        square(0, ["", "pid='2' p1='0' p2='1' p3='0'"]),
        square(1, ["pid='5' p1='0'"; 2]),
    );
    let other =
        format!("<model><resources><object id='6' name='tile'>{}</object></resources></model>", square(0, [""; 2]));
    let relationships =
        "<Relationships><Relationship Target='/3D/main.model' Type='http://x/3dmodel'/></Relationships>";
    vec![
        ("_rels/.rels", relationships.into()),
        ("3D/other.model", other.into()),
        ("3D/main.model", root.into()),
        ("3D/Textures/clear.png", png(&RgbaImage::new(2, 2))),
    ]
}

/// The entries of a Bambu Studio project. Half of `lid` is painted with filament 3, and a quarter of the other half.
pub fn bambu_project() -> Files {
    let root = format!(
        "<model><resources><object id='1'>{}</object><object id='2'>{}</object><object id='3'>{}</object>
        <object id='4'><components><component objectid='1'/><component objectid='2'/><component objectid='3'/></components></object>
        </resources><build><item objectid='4'/></build></model>",
        square(0, [""; 2]),
        square(1, ["paint_color='0C'", "paint_color='00043'"]),
        square(9, [""; 2]),
    );
    let settings = "<config><object id='4'><metadata key='name' value='box'/><metadata key='extruder' value='2'/>
        <part id='1' subtype='normal_part'><metadata key='name' value='base'/><metadata key='extruder' value='1'/></part>
        <part id='2' subtype='normal_part'><metadata key='name' value='lid'/></part>
        <part id='3' subtype='modifier_part'/></object></config>";
    vec![
        ("3D/3dmodel.model", root.into()),
        ("Metadata/model_settings.config", settings.into()),
        ("Metadata/project_settings.config", br##"{"filament_colour": ["#FF0000", "#00FF00", "#0000FF"]}"##.into()),
    ]
}

/// The entries of a PrusaSlicer project: one object of two volumes.
pub fn prusa_project() -> Files {
    let root = format!(
        "<model><resources><object id='1'>{}</object></resources><build><item objectid='1'/></build></model>",
        square(0, [""; 2])
    );
    let volume = |id: u32, name: &str| {
        format!(
            "<volume firstid='{id}' lastid='{id}'><metadata key='name' value='{name}'/><metadata key='extruder' value='{}'/></volume>",
            id + 1
        )
    };
    vec![
        ("3D/3dmodel.model", root.into()),
        (
            "Metadata/Slic3r_PE_model.config",
            format!("<config><object id='1'>{}{}</object></config>", volume(0, "left"), volume(1, "right")).into(),
        ),
        (
            "Metadata/Slic3r_PE.config",
            b"; extruder_colour = \"\";#0000FF\n; filament_colour = #FF0000;#00FF00\n".into(),
        ),
    ]
}

pub fn obj() -> Files {
    let obj = "mtllib m.mtl\no top\nv 0 0 0\nv 1 0 0 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\ns 1\nusemtl a\nf 1/1/1 2/1/1 -2//1 4\nl 1 2\n";
    let mtl = "newmtl a\nKd 1 1 1\nNs 10\nd 0.5\nmap_Kd -s 2 2 1 -clamp on green.png\nbump -bm 2 green.png\n";
    vec![("m.obj", obj.into()), ("m.mtl", mtl.into()), ("green.png", png(&green()))]
}

pub const OFF: &str =
    "# two faces\nCOFF\n4 2 0\n0 0 0 1 0 0 1\n1 0 0 1 0 0 1\n1 1 0 1 0 0 1\n0 1 0 1 0 0 1\n3 0 1 2\n3 0 2 3 0 0 255\n";
