//! Makes a set cover of tables of places, and checks their coordinates and radii.

use super::dominate::share_out;
use super::geometry::{LARGEST_COORDINATE, is_on_globe, sites_in_reach};
use crate::Radius;
use crate::column::{Column, find};
use crate::declared::Declared;
use crate::draft::{Draft, DraftItems};
use crate::error::{Error, Result, invalid};
use crate::input::Length;
use crate::reading::Reading;
use crate::roles::{Role, Side, simplified};
use crate::wording::quoted;

/// Without a table of sites, every item is one.
pub(crate) fn within_radius(
    sites: Option<Declared>,
    items: Declared,
    reading: &mut Reading,
) -> Result<Draft> {
    reading.file = items.place.clone();
    [Role::Id, Role::X, Role::Y, Role::Radius].into_iter().try_for_each(|role| reading.check_found(role))?;
    let radii = radii(&items, reading)?;
    let is_globe =
        radii.first().or(reading.input.radius.as_ref()).is_some_and(|first| first.length.is_some());
    let of_items = coordinates(&items, is_globe, reading)?;
    let of_sites = sites.as_ref().map(|sites| coordinates(sites, is_globe, reading)).transpose()?;
    if let Some(of_sites) = &of_sites {
        warn_if_crossed(of_sites, &of_items, reading);
    }

    let sets =
        sites_in_reach(of_sites.as_ref().unwrap_or(&of_items), &of_items, &radii, &reading.input.limits)?;

    let names = items.ids.into_names();
    let (sites, of_sites, attributes) = match sites {
        Some(sites) => (sites.ids.into_names(), sites.attributes, items.attributes),
        None => {
            let (of_sites, of_items) = share_out(items.attributes);
            (names.clone(), of_sites, of_items)
        }
    };
    Ok(Draft::set_cover(sites, of_sites, DraftItems { names, sets, attributes }))
}

/// The radius of each item. Either all have a unit of length, or none has.
fn radii(items: &Declared, reading: &Reading) -> Result<Vec<Radius>> {
    let common = reading.input.radius;
    let own = find(&items.attributes, Role::Radius).and_then(Column::radii);
    if own.is_none() && common.is_none() {
        return Err(invalid!(
            "nothing says which sites cover an item; pass --radius, such as 16km, or name a file of pairs"
        ));
    }
    let name = simplified(reading.column_name(Side::Items, Role::Radius).unwrap_or_default());
    let implied =
        name.strip_prefix("radius").and_then(Length::named).or(common.and_then(|radius| radius.length));
    let mut radii = Vec::<Radius>::with_capacity(items.ids.len());
    for item in 0..items.ids.len() {
        let radius = own.and_then(|own| own[item]).map(|mut radius| {
            radius.length = radius.length.or(implied);
            radius
        });
        let radius = radius
            .or(common)
            .ok_or_else(|| fault(items, item, "has no radius; fill it in, or pass --radius for all such"))?;
        if let Some(first) = radii.first().filter(|first| first.length.is_some() != radius.length.is_some()) {
            let cause =
                format!("has the radius {radius}, and the first has {first}; give a unit to all or none");
            return Err(fault(items, item, &cause));
        }
        radii.push(radius);
    }
    Ok(radii)
}

fn fault(table: &Declared, row: usize, cause: &str) -> Error {
    let (noun, id) = (table.side.noun(), quoted(table.ids.names().get(row)));
    invalid!("the {noun} {id} {cause}").at(table.lines[row]).in_file(&table.place)
}

/// The x and y, or the longitude and latitude, of every row.
fn coordinates(table: &Declared, is_globe: bool, reading: &mut Reading) -> Result<Vec<[f64; 2]>> {
    let axis = |role| find(&table.attributes, role).and_then(Column::coordinates);
    let (Some(xs), Some(ys)) = (axis(Role::X), axis(Role::Y)) else {
        let error = invalid!(
            "there are no coordinates; add the columns longitude and latitude, or x and y, or name them with \
             --x-col and --y-col"
        );
        return Err(error.in_file(&table.place));
    };
    let place = |(row, (&x, &y)): (usize, (&Option<f64>, &Option<f64>))| match (x, y) {
        (Some(x), Some(y)) if is_globe && !is_on_globe([x, y]) => {
            let remedy = match is_on_globe([y, x]) {
                true => "they look swapped, so check the header, or --x-col and --y-col",
                false => "write degrees, or for plane coordinates give the radius as a plain number",
            };
            Err(fault(
                table,
                row,
                &format!("has longitude {x} and latitude {y}, which is off the globe; {remedy}"),
            ))
        }
        (Some(x), Some(y)) if x.abs().max(y.abs()) <= LARGEST_COORDINATE => Ok([x, y]),
        (Some(_), Some(_)) => Err(fault(table, row, "has a coordinate past 1e100; use a larger unit")),
        _ => Err(fault(table, row, "has a coordinate that is empty or no number; write one such as -73.98")),
    };
    let places = xs.iter().zip(ys).enumerate().map(place).collect::<Result<Vec<_>>>()?;

    let [x, y] =
        [Role::X, Role::Y].map(|role| simplified(reading.column_name(table.side, role).unwrap_or_default()));
    let is_chosen = reading.input.columns.x.is_some();
    // Hardly anyone lives in Antarctica or the high Arctic, where much of America and Asia lands when swapped.
    let is_inhabited = |latitude: f64| (-60.0..=72.0).contains(&latitude);
    let odd = places.iter().filter(|&&[x, y]| !is_inhabited(y) && is_inhabited(x)).count();
    let file = &table.place;
    if !is_globe && !is_chosen && y.starts_with("lat") && !places.is_empty() {
        let error =
            invalid!("with longitude and latitude, the radius needs a unit; write it like 16km or 10mi");
        return Err(error.in_file(file));
    } else if is_globe && (x.starts_with("lat") || y.starts_with("lon") || 2 * odd > places.len()) {
        reading.warnings.push(format!(
            "{file}: longitude and latitude look swapped; --x-col names the longitude and --y-col the latitude"
        ));
    } else if is_globe && !is_chosen && x == "x" {
        reading.warnings.push(format!(
            "{file}: took x and y for longitude and latitude; if they are not, give the radius as a plain \
             number, and otherwise settle it with --x-col x --y-col y"
        ));
    }
    Ok(places)
}

/// Warns if the sites lie far from the items, and would lie among them with their axes swapped.
fn warn_if_crossed(sites: &[[f64; 2]], items: &[[f64; 2]], reading: &mut Reading) {
    let centre = |places: &[[f64; 2]]| {
        [0, 1].map(|axis| places.iter().map(|place| place[axis]).sum::<f64>() / places.len() as f64)
    };
    let ([x, y], of_items) = (centre(sites), centre(items));
    let distance = |from: &[f64; 2]| (from[0] - of_items[0]).abs() + (from[1] - of_items[1]).abs();
    let spread = items.iter().map(distance).fold(0.0, f64::max);
    if distance(&[x, y]) > spread.max(5.0 * distance(&[y, x])) {
        reading
            .warn("its two coordinates look swapped, compared with those of the sites; check both headers");
    }
}
