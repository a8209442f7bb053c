//! The arithmetic that every variable and every multiplier shares in a pass.

/// `value` within 0..=`top`, in a form that compiles to two vector instructions.
#[inline(always)]
pub(super) fn clip(value: f32, top: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < top { value } else { top }
}

/// How a pass mixes a variable's stepped value, its old one, and its *anchor*: the one at the start of the epoch.
#[derive(Clone, Copy)]
pub(super) struct Mix([f32; 3]);

impl Mix {
    /// The last pass of an epoch takes the plain step, which is within all bounds.
    pub(super) const PLAIN: Self = Self([1.0, 0.0, 0.0]);

    pub(super) fn halpern(pass: u64) -> Self {
        let pull = 1.0 / (pass + 2) as f32;
        Self([2.0 * (1.0 - pull), pull - 1.0, pull])
    }

    #[inline(always)]
    pub(super) fn of(self, stepped: f32, old: f32, anchor: f32) -> f32 {
        self.0[0] * stepped + self.0[1] * old + self.0[2] * anchor
    }
}
