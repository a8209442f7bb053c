//! Makes a set cover, and memberships, of the lists in a JSON instance.

use partcover_graph::{Memberships, SetSystem, SiteId};
use serde_json::value::RawValue;

use super::records::{Records, declare};
use crate::draft::{Draft, DraftItems};
use crate::error::{Result, invalid};
use crate::json_value::cell;
use crate::memberships::MemberRows;
use crate::memory::make_room;
use crate::reading::Reading;
use crate::roles::Role;
use crate::rows::Rows;

pub(super) fn set_cover(sites: &Records, items: &Records, reading: &mut Reading) -> Result<Draft> {
    let (sites, declared) = (declare(sites, reading)?, declare(items, reading)?);
    let (mut counts, mut pairs) = (Vec::new(), Vec::new());
    items.each(|item| {
        let list = items.column("sites").map_or("", |column| items.cell(item, column));
        let ids: Vec<&RawValue> = serde_json::from_str(list)
            .map_err(|_| invalid!("the item has no list \"sites\"; add the ids of those that cover it"))?;
        make_room(&mut pairs, ids.len(), 4)?;
        counts.push(ids.len() as u32);
        for id in ids {
            let id = cell(id)?;
            pairs.push(SiteId::new(sites.ids.find(&id).ok_or_else(|| sites.lacks("site", &id))?));
        }
        reading.input.limits.check_pairs(pairs.len() as u64)
    })?;
    let sets = SetSystem::new(sites.ids.len(), &counts, pairs)?;
    let items = DraftItems { names: declared.ids.into_names(), sets, attributes: declared.attributes };
    Ok(Draft::set_cover(sites.ids.into_names(), sites.attributes, items))
}

/// The column flags are not for these, whose members have fixed names.
pub(super) fn memberships(mut list: Records, draft: &Draft, reading: &Reading) -> Result<Memberships> {
    let mut binding: Vec<_> =
        [Role::Item, Role::Group].map(|role| (role, list.key(role.name()) as usize)).into();
    binding.extend(list.column("profit").map(|column| (Role::Profit, column)));
    let filling = list.filling(&list.heading(), &binding, reading);
    let mut members = MemberRows::new(draft, &binding, filling, reading.input.limits)?;
    members.extend(&list)?;
    Ok(members.finish())
}
