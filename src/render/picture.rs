//! One eye's picture: what is prepared once for it, and the passes that then draw each tile.

use std::rc::Rc;
use std::sync::Arc;

use crate::annotate;
use crate::artwork::Artwork;
use crate::camera::View;
use crate::gpu::{Rect, Size, Texture};
use crate::mesh::Mesh;
use crate::passes::cache::{ByAddress, Cache};
use crate::passes::canvas::Canvas;
use crate::passes::frame::{Frame, Resources};
use crate::passes::fur::combing::Dab;
use crate::passes::fur::hair;
use crate::passes::ink::ahead::Begun;
use crate::passes::ink::search::{Extent, Search};
use crate::passes::ink::{accent, overlays, strokes, wire};
use crate::passes::light::{ground, shadow, study};
use crate::passes::media::artwork;
use crate::passes::media::environment;
use crate::passes::prepared::{Accent, Prepared};
use crate::passes::shading::Shading;
use crate::passes::user_shader::UserShader;
use crate::passes::{DrawResult, geometry, user_passes};
use crate::progress::Progress;
use crate::scene::{Scene, Settings};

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

/// For the lines that go over the style, and for those that it inks itself. `settings` are the drawn ones.
pub fn searches(scene: &Scene, settings: &Settings, mesh: &Arc<Mesh>, view: &View) -> [Option<Search>; 2] {
    let search = |lines, extent| Search {
        mesh: ByAddress(mesh.clone()),
        view: view.clone(),
        common: settings.common.clone(),
        settings: lines,
        extent,
    };
    let is_moved = scene.shader.as_ref().is_some_and(UserShader::may_move_the_surface);
    let over = if settings.has_crowded_tone() { Extent::AllWithHalos } else { Extent::All };
    let inked = if settings.inks_the_mesh_s_outline() { Extent::All } else { Extent::Inner };
    [
        settings.lines().map(|lines| search(lines, over)),
        settings.inner_lines().filter(|_| !is_moved).map(|lines| search(lines, inked)),
    ]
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
        }
    }

    pub fn prepared(self, resources: &Resources, scene: &Scene) -> DrawResult<Self> {
        let frame = &self.frame(resources, scene, self.size.into());
        let style = self.settings.picture.style;
        let casts_shadows = self.settings.common.form.shadows && style.casts_shadows();
        let mesh = frame.mesh;
        let searches = searches(scene, &self.settings, &self.mesh, &self.view);
        let begun = searches.each_ref().map(|search| resources.ahead.take(search.as_ref()?));
        let mut found = [None, None];
        if mesh.posing.is_some() && begun.iter().all(Option::is_none) {
            // Side by side, and not one after another as the lines ask for them.
            let (needs, has_footprint) = (self.settings.needs(), self.settings.has_study());
            rayon::join(|| mesh.prepare(needs, &Progress::default()), || has_footprint.then(|| mesh.balls()));
        }
        // The lines are found while the driver works.
        let (shadow_map, study, ground) = rayon::in_place_scope(|scope| -> DrawResult<_> {
            for ((search, begun), found) in searches.iter().zip(&begun).zip(&mut found) {
                if let (Some(search), None) = (search, begun) {
                    scope.spawn(move |_| *found = Some(search.run()));
                }
            }
            let shadow_map = casts_shadows.then(|| shadow::draw_map(frame)).transpose()?;
            let study = self.settings.has_study().then(|| study::begin(frame)).transpose()?;
            frame.gpu().flush();
            Ok((shadow_map, study, if self.settings.has_ground_shadow() { ground::map(frame)? } else { None }))
        })?;
        let mut uploaded = searches.iter().zip(begun).zip(found).map(|((search, begun), found)| {
            Some(strokes::of_the_mesh(frame, search.as_ref()?, begun.map(Begun::wait).or(found)?))
        });
        let (lines, inner_lines) = (uploaded.next().flatten().transpose()?, uploaded.next().flatten().transpose()?);
        let density = lines.iter().chain(&inner_lines).find_map(|strokes| strokes.density.as_ref());
        let wanted = scene.shader.as_ref().map(|shader| shader.program.textures).unwrap_or_default();
        let has_accent = self.settings.has_accent(mesh);
        let prepared = Prepared {
            shadow_map,
            study: study.map(|study| study.finish(frame, density)).transpose()?,
            ground,
            accent: has_accent.then(|| accent::choose(frame, &scene.model)).transpose()?.map(|named| Accent { named }),
            strokes: lines.into_iter().chain(overlays::find(frame)?).collect(),
            inner_lines,
            ramp: wanted.ramp.then(|| self.settings.styles.ramp(frame)).transpose()?,
            environment: wanted.environment.then(|| environment::cube_map(frame)).transpose()?,
        };
        let annotations = annotate::draw(scene, self.view.clone());
        Ok(Self { prepared, annotations, ..self })
    }

    /// The style, and all that goes over it, at `aa` by `aa` samples for each pixel of the tile.
    pub fn draw_tile(&self, resources: &Resources, scene: &Scene, tile: Rect) -> DrawResult<Rc<Texture>> {
        let frame = &self.frame(resources, scene, tile);
        let styles = &self.settings.styles;
        let canvas = match &scene.shader {
            _ if self.settings.common.wireframe.stands_alone() => {
                let canvas = Canvas::new(frame)?;
                canvas.draw(|target| hair::draw(frame, &Shading::growth(), target))?;
                canvas
            }
            Some(shader) if shader.program.host.is_none() => user_passes::draw(frame, shader)?,
            _ => {
                let plan = (self.settings.picture.style.row().plan)(frame, styles)?;
                geometry::draw(frame, &plan, |finish, gbuffer, canvas| finish(frame, styles, gbuffer, canvas))?
            }
        };
        accent::draw(frame, &canvas)?;
        wire::draw_wireframe(frame, &canvas)?;
        for strokes in &self.prepared.strokes {
            strokes::draw(frame, &canvas, strokes)?;
        }
        Ok(canvas.colour)
    }
}
