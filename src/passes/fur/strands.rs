//! Grows hair (Maričević 2010): `hair_grow.geom` emits eight points of a cubic Bézier curve for each strand.
//!
//! This runs only when the model, its pose or a setting that shapes the strands changes.

use std::rc::Rc;

use image::{Rgba, RgbaImage};
use nalgebra::Vector3;

use super::capture;
use super::combing::{self, Dab};
use super::roots::{self, BATCH, Batch, RootKey, RootSet};
use crate::gpu::{BufferTexture, GpuError, Primitive, Sampling, Texture};
use crate::limits;
use crate::passes::error::{DrawError, DrawResult};
use crate::passes::frame::Frame;
use crate::passes::settings::fur::Roots;
use crate::passes::settings::pattern::Colouring;
use crate::passes::surface::materials::Materials;

pub const POINTS_PER_STRAND: usize = 8;
/// As `hair_grow.geom` writes them.
const POINT_BYTES: usize = 32;

pub struct Strands {
    /// Several, where the driver's buffer textures are small. OpenGL 3.3 promises room for only 4,096 strands.
    pub locks: Vec<Lock>,
}

/// The points of some batches, one after another.
pub struct Lock {
    pub points: BufferTexture,
    pub batches: Vec<Batch>,
}

#[derive(PartialEq)]
struct StrandKey {
    roots: RootKey,
    length: f32,
    direction_model: Vector3<f32>,
    combing: Vec<Dab>,
    seed: u32,
    clumping: f32,
    soft: bool,
    lag: f32,
    speed: f32,
    colouring: Colouring,
}

/// The spheres round small dark markings, as `hair_grow.geom` reads them.
struct BaldMarks {
    texture: Texture,
    count: usize,
}

fn bald_marks(frame: &Frame) -> DrawResult<BaldMarks> {
    /// More would be a pattern, and would slow every strand down.
    const MOST_MARKS: usize = 48;
    let paint = frame.settings.hair.spare_eyes.then(|| frame.mesh.at_rest().paint());
    let spheres = paint
        .as_ref()
        .map(|paint| &paint.accents.spheres[..])
        .filter(|spheres| spheres.len() <= MOST_MARKS)
        .unwrap_or_default();
    // Two bytes for each number from -1 to 1, the high ones in the first row.
    let image = RgbaImage::from_fn(MOST_MARKS as u32, 2, |mark, row| {
        let numbers =
            spheres.get(mark as usize).map(|sphere| sphere.centre.coords.push(sphere.radius)).unwrap_or_default();
        Rgba(
            numbers
                .map(|number| (((number + 1.0) / 2.0 * f32::from(u16::MAX)) as u16).to_be_bytes()[row as usize])
                .into(),
        )
    });
    Ok(BaldMarks { texture: Texture::from_image(frame.gpu(), &image, Sampling::NEAREST)?, count: spheres.len() })
}

impl Strands {
    pub fn of(frame: &Frame) -> DrawResult<Rc<Self>> {
        let hair = &frame.settings.hair;
        let count = if hair.roots == Roots::Area { hair.count as usize } else { frame.mesh.triangles.len() };
        if count > limits::STRANDS as usize {
            return Err(DrawError::TooMany { what: "strands", wanted: count, limit: limits::STRANDS as usize });
        }
        let root_key = RootKey { roots: hair.roots, count: count as u32, spare_eyes: hair.spare_eyes };
        let direction_model = frame.view.model_to_upright.inverse() * hair.direction;
        let key = StrandKey {
            roots: root_key,
            length: hair.length,
            direction_model,
            combing: frame.combing.to_vec(),
            seed: frame.settings.general.seed,
            clumping: hair.clumping,
            soft: hair.soft,
            lag: hair.lag,
            speed: frame.settings.clip.speed,
            colouring: frame.settings.colouring(),
        };
        frame.pose_cache.get(key, || {
            let roots = frame.mesh_cache.get(root_key, || roots::choose(frame, root_key))?;
            Self::grow(frame, &roots, direction_model)
        })
    }

    fn grow(frame: &Frame, roots: &RootSet, direction_model: Vector3<f32>) -> DrawResult<Self> {
        let (geometry, batches) = (roots.geometry(frame)?, roots.batches(frame));
        let materials = Materials::of(frame)?;
        let outputs = &["point_position", "point_colour", "point_tangent", "point_root_normal"];
        let pass = capture::begin(frame, "passes/hair_grow.geom", outputs)?;
        let (marks, combing) = (bald_marks(frame)?, combing::texture(frame)?);
        pass.set("u_direction_model", direction_model)
            .texture("u_combing", &combing)
            .set("u_is_combed", !frame.combing.is_empty())
            .texture("u_bald_marks", &marks.texture)
            .set("u_bald_mark_count", marks.count);
        let strand_bytes = POINTS_PER_STRAND * POINT_BYTES;
        let grow_lock = |batches: &[Batch]| {
            let count: usize = batches.iter().map(|batch| batch.strands.len()).sum();
            let points = BufferTexture::with_capacity(frame.gpu(), count.max(1) * strand_bytes)?;
            let point_count = pass.capture(&points.buffer, Primitive::Points, || {
                for Batch { material, strands, .. } in batches {
                    materials.set_uniforms(frame, &pass, *material, None);
                    pass.set("u_first_strand", strands.start);
                    pass.draw(&geometry, Primitive::Triangles, 3 * strands.start..3 * strands.end);
                }
            })?;
            if point_count != count * POINTS_PER_STRAND {
                return Err(GpuError::Driver(format!(
                    "transform feedback kept {point_count} points of {count} strands"
                )));
            }
            Ok(Lock { points, batches: batches.into() })
        };
        let most_batches = (BufferTexture::most_bytes(frame.gpu()) / (BATCH * strand_bytes)).max(1);
        Ok(Self { locks: batches.chunks(most_batches).map(grow_lock).collect::<Result<_, _>>()? })
    }
}
