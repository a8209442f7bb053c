//! Makes a set cover of a matrix: of distances within a radius, or of zeros and ones.

use partcover_graph::{SetSystem, SiteId};

use super::Matrix;
use super::graph::labels;
use crate::column::{Column, find};
use crate::declared::Declared;
use crate::draft::{Draft, DraftItems};
use crate::error::{Result, invalid};
use crate::memory::make_room;
use crate::numbers::Numbers;
use crate::reading::Reading;
use crate::roles::{Role, Side, simplified};
use crate::sets::reach::Reach;

/// The rows are the items, unless the corner calls them sites.
pub(super) fn sites_and_items(
    matrix: Matrix,
    table: Option<&Declared>,
    reading: &mut Reading,
) -> Result<Draft> {
    let (input, rows) = (reading.input, matrix.rows());
    let (of_rows, of_columns) = match (matrix.row_labels.as_ref(), matrix.column_labels.as_ref()) {
        (own, other) if rows == matrix.columns => (own.or(other), other.or(own)),
        labels => labels,
    };
    let (of_rows, of_columns) = (labels(of_rows, "", rows), labels(of_columns, "", matrix.columns));
    let names_sites = input.columns.site.as_ref() == Some(&matrix.corner);
    let rows_are_sites =
        names_sites || Role::Site.usual_names(Side::Pairs).contains(&&*simplified(&matrix.corner));
    if names_sites {
        reading.found(Role::Site);
    }
    let (sites, items) = if rows_are_sites { (of_rows, of_columns) } else { (of_columns, of_rows) };
    input.limits.check_vertices(sites.len().max(items.len()) as u64)?;

    let radii =
        table.and_then(|table| Some((table, find(&table.attributes, Role::Radius).and_then(Column::radii)?)));
    let has_radius = input.radius.is_some() || radii.is_some();
    if !has_radius && !matrix.is_zeros_and_ones() {
        return Err(invalid!(
            "the matrix has more than zeros and ones; if they are distances, pass --radius"
        ));
    }
    let mut reach = Reach::new(input.radius, Numbers::pointed());
    let (mut counts, mut pairs) = (Vec::new(), Vec::new());
    for (item, id) in items.iter().enumerate() {
        let own = radii.and_then(|(table, radii)| radii[table.ids.find(id)? as usize]);
        make_room(&mut pairs, sites.len(), 4)?;
        let before = pairs.len();
        for site in 0..sites.len() {
            let (row, column) = if rows_are_sites { (site, item) } else { (item, site) };
            let covers = match matrix.get(row, column) {
                value if has_radius => reach.admits_value(value, own),
                value => Ok(value.is_some_and(|value| value.0 == 1)),
            };
            let covers = covers.map_err(|error| {
                error.reword(|cause| format!("in {}, {cause}", matrix.place(row, column)))
            })?;
            pairs.extend(covers.then_some(SiteId::new(site as u32)));
        }
        counts.push((pairs.len() - before) as u32);
        input.limits.check_pairs(pairs.len() as u64)?;
    }

    let (of_rows, of_columns) = if rows_are_sites { ("sites", "items") } else { ("items", "sites") };
    let turn = if rows_are_sites { "" } else { " (for the other way round, write `site` in its corner)" };
    reading.note(format!(
        "is {}, whose rows are the {of_rows} and columns the {of_columns}{turn}",
        matrix.description()
    ));
    if has_radius {
        reading.record(Side::Pairs, Role::Distance, "the matrix".into());
        reach.report(reading);
    }
    let sets = SetSystem::new(sites.len(), &counts, pairs)?;
    Ok(Draft::set_cover(sites, Vec::new(), DraftItems { names: items, sets, attributes: Vec::new() }))
}
