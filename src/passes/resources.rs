//! What lives on the GPU from one picture to the next.

use std::sync::Arc;

use super::cached::Cached;
use super::hatching::HatchKey;
use super::images::Images;
use super::lines::CreaseKey;
use super::surface::GpuMesh;
use super::{Drawn, hair, spikes};
use crate::gpu::{Geometry, Gpu, Pool, Shaders};
use crate::lines::Creases;
use crate::mesh::Model;
use crate::params::Spec;

pub struct Resources {
    pub gpu: Gpu,
    pub shaders: Shaders,
    pub pool: Pool,
    pub(super) images: Images,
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
            model: Cached::default(),
        }
    }

    pub fn of_model(&self, model: &Arc<Model>) -> Drawn<std::rc::Rc<ModelResources>> {
        self.model.get(ByAddress(model.clone()), || {
            Ok(ModelResources {
                mesh: GpuMesh::new(&self.gpu, model)?,

                creases: Cached::default(),
                hatched: Cached::default(),
                hair: Default::default(),
                spikes: Default::default(),
            })
        })
    }
}
