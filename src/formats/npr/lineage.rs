//! The coarser meshes of a subdivided model, to and from their records and lists.

use super::container::{ListReader, ListWriter};
use super::records::AncestorRecord;
use crate::asset::SourceVertex;
use crate::formats::error::Cause;
use crate::mesh::Normalising;
use crate::mesh::motion::{Ancestor, Lineage, Origin};
use crate::mesh::subdivide::{Rule, Scheme};

pub fn records(lineage: &Lineage) -> Vec<AncestorRecord> {
    let record = |Ancestor { normalising, scheme, .. }: &Ancestor| AncestorRecord {
        centre: normalising.centre.into(),
        radius: normalising.radius,
        soft_rule: scheme.rule == Rule::Soft,
    };
    lineage.ancestors.iter().map(record).collect()
}

pub fn write_lists(lineage: &Lineage, lists: &mut ListWriter) {
    lists.push(lineage.sources.iter().map(|source| [source.item, source.vertex]));
    for Ancestor { positions, triangles, scheme, origins, .. } in &lineage.ancestors {
        lists.push(positions.iter().map(|&point| <[f32; 3]>::from(point)));
        lists.push(triangles.iter().copied());
        lists.push(scheme.cuts.as_deref().unwrap_or_default().iter().map(|&is_sharp| u8::from(is_sharp)));
        lists.push(origins.iter().map(|origin| [origin.triangle, origin.point.into()]));
    }
}

pub fn read(records: Vec<AncestorRecord>, lists: &mut ListReader) -> Result<Lineage, Cause> {
    let sources = lists.list("source vertices", |[item, vertex]: [u32; 2]| SourceVertex { item, vertex })?;
    let ancestor = |AncestorRecord { centre, radius, soft_rule }| {
        let positions = lists.list("coarser positions", |point: [f32; 3]| point.into())?;
        let triangles = lists.plain("coarser triangles")?;
        let cuts = Some(lists.list("sharp sides", |flag: u8| flag != 0)?).filter(|cuts| !cuts.is_empty());
        let origins = lists.list("origins", |[triangle, point]: [u32; 2]| Origin { triangle, point: point as u8 })?;
        let scheme = Scheme { rule: if soft_rule { Rule::Soft } else { Rule::Midpoint }, cuts };
        Ok(Ancestor {
            positions,
            triangles,
            normalising: Normalising { centre: centre.into(), radius },
            scheme,
            origins,
        })
    };
    Ok(Lineage { sources, ancestors: records.into_iter().map(ancestor).collect::<Result<_, Cause>>()? })
}
