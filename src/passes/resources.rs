//! What lives on the GPU from one picture to the next.

use std::sync::Arc;

use super::cached::Cached;
use super::hatching::HatchKey;
use super::images::Images;
use super::lines::CreaseKey;
use super::surface::GpuMesh;
use super::{DrawResult, hair, spikes};
use crate::camera::StereoMode;
use crate::gpu::{Geometry, Gpu, PixelFormat, Pool, Shaders, Size, Texture};
use crate::lines::Creases;
use crate::mesh::Model;
use crate::params::Spec;

pub struct Resources {
    pub gpu: Gpu,
    pub shaders: Shaders,
    pub pool: Pool,
    pub(super) images: Images,
    stencil: Cached<(Size, StencilKey), Texture>,
    model: Cached<ByAddress, ModelResources>,
}

/// A model and all that is derived from it, which goes when the model does.
pub struct ModelResources {
    pub mesh: GpuMesh,
    pub creases: Cached<CreaseKey, Creases>,
    pub hatched: Cached<HatchKey, Geometry>,
    pub hair: hair::Cache,
    pub spikes: spikes::Cache,
}

/// The mode, the phase on the screen, and the parity.
pub type StencilKey = (StereoMode, [f32; 2], bool);

struct ByAddress(Arc<Model>);

impl PartialEq for ByAddress {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Resources {
    pub fn new(gpu: &Gpu, specs: Vec<Spec>) -> Self {
        Self {
            gpu: gpu.clone(),
            shaders: Shaders::new(gpu, specs),
            pool: Pool::new(gpu),
            images: Images::default(),
            stencil: Cached::default(),
            model: Cached::default(),
        }
    }

    /// The stencil buffer for interlacing, which `fill` writes only when the pattern changes.
    pub fn stencil(
        &self,
        size: Size,
        key: StencilKey,
        fill: impl FnOnce(&Texture) -> DrawResult,
    ) -> DrawResult<std::rc::Rc<Texture>> {
        self.stencil.get((size, key), || {
            let stencil = Texture::target(&self.gpu, size, PixelFormat::DepthStencil)?;
            fill(&stencil).map(|()| stencil)
        })
    }

    pub fn of_model(&self, model: &Arc<Model>) -> DrawResult<std::rc::Rc<ModelResources>> {
        self.model.get(ByAddress(model.clone()), || {
            Ok(ModelResources {
                mesh: GpuMesh::new(&self.gpu, &model.mesh)?,

                creases: Cached::default(),
                hatched: Cached::default(),
                hair: Default::default(),
                spikes: Default::default(),
            })
        })
    }
}
