//! Names beside the marks of a map, where they hide no other name or named mark.

use super::frame::WIDTH;
use super::html::escape;
use super::projection::Point;

const MAX_LETTERS: usize = 28;

pub(super) struct Labels {
    /// Left, top, right and bottom.
    taken: Vec<[f64; 4]>,
    radius: f64,
    height: f64,
}

impl Labels {
    pub(super) fn around(marks: impl Iterator<Item = Point>, radius: f64, height: f64) -> Self {
        Self {
            taken: marks.map(|[x, y]| [x - radius, y - radius, x + radius, y + radius]).collect(),
            radius,
            height,
        }
    }

    /// The element for a name, if there is room for it.
    pub(super) fn place(&mut self, [x, y]: Point, name: &str) -> Option<String> {
        let shown = shortened(name);
        let (width, apart) = (6.6 * shown.chars().count() as f64 + 2.0, self.radius + 2.0);
        let (right, left) = ((apart, "start"), (-apart - width, "end"));
        let middle = (-width / 2.0, "middle");
        let beside = [(right, -5.5), (left, -5.5), (middle, -11.0 - apart), (middle, apart)];
        let corners = beside.into_iter().chain([(right, 3.0), (right, -14.0), (left, 3.0), (left, -14.0)]);
        let mut boxes =
            corners.map(|((dx, anchor), dy)| ([x + dx, y + dy, x + dx + width, y + dy + 11.0], anchor));
        let is_free = |(new, _): &([f64; 4], &str)| {
            let clear_of =
                |old: &[f64; 4]| new[2] < old[0] || old[2] < new[0] || new[3] < old[1] || old[3] < new[1];
            new[0] >= 0.0
                && new[1] >= 0.0
                && new[2] <= WIDTH
                && new[3] <= self.height
                && self.taken.iter().all(clear_of)
        };
        let (place, anchor) = boxes.find(is_free)?;
        self.taken.push(place);
        let x = match anchor {
            "start" => place[0],
            "end" => place[2],
            _ => x,
        };
        Some(format!(
            "<text class=label x={x:.1} y={:.1} text-anchor={anchor}>{}</text>",
            place[3] - 1.5,
            escape(&shown)
        ))
    }
}

pub(super) fn shortened(name: &str) -> String {
    let mut shown: String = name.chars().take(MAX_LETTERS).collect();
    shown.extend((shown.len() < name.len()).then_some('…'));
    shown
}
