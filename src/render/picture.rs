//! One eye's picture: what is prepared once for it, and the passes that then draw each tile.

use std::rc::Rc;
use std::sync::Arc;

use crate::annotate;
use crate::artwork::Artwork;
use crate::camera::View;
use crate::gpu::{Rect, Size, Target, Texture};
use crate::lines::{self, LineSettings, Stroke};
use crate::mesh::Mesh;
use crate::passes::cache::{ByAddress, Cache};
use crate::passes::canvas::Canvas;
use crate::passes::frame::{Frame, Resources};
use crate::passes::fur::combing::Dab;
use crate::passes::fur::hair;
use crate::passes::ink::strokes::Extent;
use crate::passes::ink::{accent, overlays, strokes, wire};
use crate::passes::layers::{self, PictureLayer, Switch};
use crate::passes::light::{ground, shadow, study, terminator};
use crate::passes::media::artwork;
use crate::passes::media::environment;
use crate::passes::prepared::{Accent, Prepared};
use crate::passes::reference::{self, ReferencePicture};
use crate::passes::shading::Shading;
use crate::passes::user_shader::UserShader;
use crate::passes::{DrawResult, geometry, user_passes};
use crate::progress::Progress;
use crate::scene::{Scene, Settings};
use crate::styles::Style;

/// All that the tiles of a picture share.
pub struct EyePicture {
    /// As [`Scene::drawn_settings`] gives them.
    settings: Settings,
    view: View,
    mesh: Arc<Mesh>,
    mesh_cache: Rc<Cache>,
    pose_cache: Rc<Cache>,
    pattern: Option<Rc<Texture>>,
    combing: Vec<Dab>,
    /// In pixels.
    size: Size,
    /// Samples along each side of a pixel.
    aa: u32,
    prepared: Prepared,
    /// They go over the finished pixels.
    pub annotations: Artwork,
}

fn numbers_triangles(scene: &Scene) -> bool {
    scene.shader.as_ref().is_some_and(|shader| shader.program.code.mentions("gl_PrimitiveID"))
}

impl EyePicture {
    /// With nothing prepared yet.
    pub fn new(resources: &Resources, scene: &Scene, view: View, size: Size, aa: u32) -> DrawResult<Self> {
        let mut settings = scene.drawn_settings();
        settings.styles.suit(&resources.gpu);
        let mesh = scene.mesh();
        // The window turns between a scan's draft and its finer copy.
        let slot = usize::from(scene.model.scan.is_some());
        let order = numbers_triangles(scene);
        Ok(Self {
            pose_cache: resources.cache.get_numbered(
                slot,
                (ByAddress(mesh.clone()), order),
                || Ok(Cache::default()),
            )?,
            mesh,
            mesh_cache: resources
                .cache
                .get_numbered(slot, (ByAddress(scene.model.clone()), order), || Ok(Cache::default()))?,
            pattern: artwork::pattern(resources, &settings.common)?,
            combing: scene.dabs(),
            settings,
            view,
            size,
            aa,
            prepared: Prepared::default(),
            annotations: Artwork::default(),
        })
    }

    /// `tile` is in pixels.
    pub fn frame<'a>(&'a self, resources: &'a Resources, scene: &'a Scene, tile: Rect) -> Frame<'a> {
        Frame {
            resources,
            mesh: &self.mesh,
            mesh_cache: &self.mesh_cache,
            pose_cache: &self.pose_cache,
            model_number: scene.model.facts.triangles as u64,
            clip_seconds: scene.clip().map_or(0.0, |clip| clip.seconds()),
            settings: &self.settings.common,
            values: &self.settings,
            images: &scene.images,
            pattern: self.pattern.as_deref(),
            shader: scene.shader.as_ref(),
            numbers_triangles: numbers_triangles(scene),
            view: &self.view,
            hair_swing: scene.hair_swing(),
            combing: &self.combing,
            prepared: &self.prepared,
            picture: self.size.times(self.aa),
            aa: self.aa,
            tile: tile.times(self.aa),
            switch: None,
        }
    }

    /// The lines that go over the style, and those that it inks itself.
    fn wanted_lines(&self, scene: &Scene) -> [Option<(LineSettings, Extent)>; 2] {
        let settings = &self.settings;
        let is_moved = scene.shader.as_ref().is_some_and(UserShader::may_move_the_surface);
        let over = if settings.has_crowded_tone() { Extent::AllWithHalos } else { Extent::All };
        let inked = if settings.inks_the_mesh_s_outline() { Extent::All } else { Extent::Inner };
        [settings.lines().zip(Some(over)), settings.inner_lines().filter(|_| !is_moved).zip(Some(inked))]
    }

    /// The lines of the parts that are ghosted, as if nothing else were there.
    pub fn ghost_strokes(&self, resources: &Resources, scene: &Scene) -> DrawResult<Vec<Stroke>> {
        #[derive(PartialEq)]
        struct GhostKey;
        let Some(ghost) = scene.model.ghost().filter(|_| scene.is_annotated()) else { return Ok(Vec::new()) };
        let (mesh, new_cache) = (self.settings.mesh_of(ghost), || Ok(Cache::default()));
        let mesh_cache = self.mesh_cache.get(GhostKey, new_cache)?;
        let pose_cache = mesh_cache.get(ByAddress(mesh.clone()), new_cache)?;
        let frame = self.frame(resources, scene, self.size.into());
        let frame = Frame { mesh: &mesh, mesh_cache: &mesh_cache, pose_cache: &pose_cache, ..frame };
        Ok(reference::find_lines(&frame, &ghost.parts, &self.settings.ghost_lines())?.strokes)
    }

    pub fn prepared(self, resources: &Resources, scene: &Scene) -> DrawResult<Self> {
        let frame = &self.frame(resources, scene, self.size.into());
        let (settings, mesh) = (&self.settings, frame.mesh);
        let (wanted_lines, has_study) = (self.wanted_lines(scene), settings.has_study());
        let pens = Vec::from_iter(wanted_lines.iter().flatten().map(|(pen, _)| pen));
        let has_lines = !pens.is_empty();
        if mesh.posing.is_some() {
            // Side by side, and not one after another as the passes ask for them.
            let needs = settings.needs();
            rayon::join(|| mesh.prepare(needs, &Progress::default()), || has_study.then(|| mesh.balls()));
        }
        let reference = (has_lines || has_study).then(|| ReferencePicture::draw(frame)).transpose()?;
        let reading = reference.as_ref().filter(|_| has_lines).map(|it| it.begin_reading(frame, &pens)).transpose()?;

        // The driver draws these while the reference is read and the lines are found.
        let casts_shadows = settings.common.form.shadows && settings.picture.style.casts_shadows();
        let shadow_map = casts_shadows.then(|| shadow::draw_map(frame)).transpose()?;
        let study = reference.as_ref().filter(|_| has_study).map(|it| study::begin(frame, it)).transpose()?;
        let ground = if settings.has_ground_shadow() { ground::map(frame)? } else { None };
        frame.gpu().flush();

        let (mut uploaded, mut density, mut may_show) = ([None, None], None, None);
        let find_lines = |reference: &lines::Reference| -> DrawResult {
            for (wanted, uploaded) in wanted_lines.iter().zip(&mut uploaded) {
                let Some((pen, extent)) = wanted else { continue };
                let drawing = lines::draw(reference, &scene.model.parts, settings.common.line_style(pen));
                *uploaded = Some(strokes::of_the_mesh(frame, reference.seen, &drawing, pen.colour, *extent)?);
                density.get_or_insert(drawing.density);
            }
            // A GPU draws hidden triangles sooner than we could sort them out. In a large picture, what the reference
            // misses through a crack would be seen to be missing.
            const MOST_SAMPLES_PER_POINT: f32 = 3.0;
            let culls = frame.gpu().is_software && frame.samples_per_point() <= MOST_SAMPLES_PER_POINT;
            may_show = culls.then(|| reference.may_show.clone());
            Ok(())
        };
        reading.map(|reading| reading.with_reference(frame, find_lines)?).transpose()?;
        let [lines, inner_lines] = uploaded;
        let wanted = scene.shader.as_ref().map(|shader| shader.program.textures).unwrap_or_default();
        let has_accent = self.settings.has_accent(mesh);
        let prepared = Prepared {
            shadow_map,
            study: study.map(|study| study.finish(frame, density.as_ref())).transpose()?,
            terminator_shift: if has_study { terminator::shift(frame)? } else { 0.0 },
            ground,
            may_show,
            accent: has_accent.then(|| accent::choose(frame, &scene.model)).transpose()?.map(|named| Accent { named }),
            strokes: lines.into_iter().chain(overlays::find(frame)?).collect(),
            inner_lines,
            ramp: wanted.ramp.then(|| self.settings.styles.ramp(frame)).transpose()?,
            environment: wanted.environment.then(|| environment::cube_map(frame)).transpose()?,
        };
        drop(reference);
        let annotations = annotate::draw(scene, self.view.clone(), &self.ghost_strokes(resources, scene)?);
        Ok(Self { prepared, annotations, ..self })
    }

    /// The picture or one layer of it, at `aa` by `aa` samples for each pixel of the tile.
    pub fn draw_tile(
        &self,
        resources: &Resources,
        scene: &Scene,
        tile: Rect,
        layer: Option<PictureLayer>,
    ) -> DrawResult<Rc<Texture>> {
        let frame = self.frame(resources, scene, tile);
        let Some(layer) = layer else { return self.draw_style(&frame) };
        let mut settings = self.settings.clone();
        settings.common.general.transparent = true;
        let frame = Frame { settings: &settings.common, values: &settings, ..frame };
        let drawn = |switch| self.draw_style(&Frame { switch: Some(switch), ..frame });
        let style = settings.picture.style;
        match layer {
            PictureLayer::Ground => {
                let canvas = Canvas::new(&frame)?;
                geometry::draw_ground(&frame, &(style.row().plan)(&frame, &settings.styles)?, &canvas)?;
                Ok(canvas.colour)
            }
            PictureLayer::Colours => drawn(Switch::Colours),
            PictureLayer::Shadows | PictureLayer::Lights => {
                layers::difference(&frame, layer, &*drawn(Switch::Colours)?, &*drawn(Switch::Shaded)?)
            }
            PictureLayer::Marks if style.draws_marks_by_pen() => {
                let black_on_white = drawn(Switch::Marks)?;
                layers::difference(&frame, layer, &black_on_white, &black_on_white)
            }
            PictureLayer::Marks => drawn(Switch::Marks),
            PictureLayer::Lines => drawn(Switch::Lines),
            PictureLayer::Tone => drawn(Switch::Tone),
        }
    }

    /// The surface would be paper on paper, and nothing needs its depth.
    fn is_bare_paper(&self, frame: &Frame) -> bool {
        let common = frame.settings;
        let has_more = common.hair.show || common.spikes.show || common.wireframe.show || common.overlay.is_shown();
        self.settings.picture.style == Style::Lines
            && !(has_more || common.general.transparent)
            && self.prepared.accent.is_none()
            && self.prepared.ground.is_none()
    }

    /// The style, and all that goes over it.
    fn draw_style(&self, frame: &Frame) -> DrawResult<Rc<Texture>> {
        let (style, styles) = (self.settings.picture.style, &self.settings.styles);
        // A user's shader takes the surface's place, and knows of no layers.
        let of_style = &Frame { switch: frame.switch.filter(|_| frame.shader.is_none()), ..*frame };
        let canvas = match frame.shader {
            _ if self.settings.common.wireframe.stands_alone() => {
                let canvas = Canvas::new(frame)?;
                canvas.draw(|target| hair::draw(frame, &Shading::growth(), target))?;
                canvas
            }
            None if self.is_bare_paper(frame) => Canvas::new(frame)?,
            Some(shader) if shader.program.host.is_none() => user_passes::draw(of_style, shader)?,
            _ => {
                let plan = (style.row().plan)(of_style, styles)?;
                geometry::draw(of_style, &plan, |finish, gbuffer, canvas| finish(of_style, styles, gbuffer, canvas))?
            }
        };
        match frame.switch {
            None | Some(Switch::Colours | Switch::Shaded) => accent::draw(frame, &canvas)?,
            Some(switch) if style.heeds(switch) && frame.shader.is_none() => {}
            // Only its depth is wanted.
            Some(_) => Target::colours(&[&canvas.colour]).clear(frame.gpu(), &[[0.0; 4]]),
        }
        if frame.has_lines() {
            wire::draw_wireframe(frame, &canvas)?;
        }
        self.prepared.strokes.iter().try_for_each(|strokes| strokes::draw(frame, &canvas, strokes))?;
        Ok(canvas.colour)
    }
}
