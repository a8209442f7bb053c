//! What is for sale: the seats of each column, with their prices and owners.
//!
//! The seats that no row needs are held by the *ground*, all at one price. It bids like a crowd of rows to which
//! all seats are alike.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Owner {
    Ground,
    /// The row at this position among the bidders.
    Bidder(u32),
    /// Released at the start of the phase, at a price above the ground's.
    Nobody,
}

#[derive(Clone, Copy)]
struct Seat {
    price: f64,
    owner: Owner,
}

pub(super) struct Market {
    /// By column, the price of its cheapest seat.
    pub prices: Vec<f64>,
    /// Those of one column form a heap with the cheapest on top.
    seats: Vec<Seat>,
    starts: Vec<usize>,
    /// The price of the ground's seats.
    pub floor: f64,
}

impl Market {
    /// Takes the number of seats of each column, at least 1.
    pub(super) fn new(counts: impl Iterator<Item = u32>) -> Self {
        let mut starts = vec![0];
        counts.for_each(|count| starts.push(starts[starts.len() - 1] + count as usize));
        let seats = vec![Seat { price: 0.0, owner: Owner::Ground }; starts[starts.len() - 1]];
        Self { prices: vec![0.0; starts.len() - 1], seats, starts, floor: 0.0 }
    }

    pub(super) fn seat_count(&self) -> usize {
        self.seats.len()
    }

    /// Takes all seats from the bidders, at the prices that they have. The other seats of a column are worth
    /// no more than its cheapest.
    pub(super) fn release(&mut self) {
        for (range, &price) in self.starts.windows(2).zip(&self.prices) {
            for seat in self.seats[range[0]..range[1]].iter_mut().filter(|seat| seat.owner != Owner::Ground) {
                *seat = Seat { price, owner: Owner::Nobody };
            }
        }
    }

    /// Sells a column's cheapest seat for `raise` more than its price, and returns who had it.
    #[inline]
    pub(super) fn sell(&mut self, column: usize, bidder: u32, raise: f64) -> Owner {
        let heap = &mut self.seats[self.starts[column]..self.starts[column + 1]];
        let (outbid, mut at) = (heap[0].owner, 0);
        heap[0] = Seat { price: heap[0].price + raise, owner: Owner::Bidder(bidder) };
        while 2 * at + 1 < heap.len() {
            let left = 2 * at + 1;
            let child =
                left + usize::from(heap.get(left + 1).is_some_and(|right| right.price < heap[left].price));
            if heap[child].price >= heap[at].price {
                break;
            }
            heap.swap(at, child);
            at = child;
        }
        self.prices[column] = heap[0].price;
        outbid
    }

    /// The ground is short of as many seats as nobody holds, and takes the cheapest. `false` if that is none.
    pub(super) fn sell_to_ground(&mut self, increment: f64, mut outbid: impl FnMut(Owner)) -> bool {
        let seats = &mut self.seats;
        let short = seats.iter().filter(|seat| seat.owner == Owner::Nobody).count();
        if short == 0 {
            return false;
        }
        let mut others: Vec<usize> =
            (0..seats.len()).filter(|&at| seats[at].owner != Owner::Ground).collect();
        let key = |at: usize| (seats[at].price, seats[at].owner != Owner::Nobody);
        others.select_nth_unstable_by(short, |&a, &b| key(a).partial_cmp(&key(b)).expect("no price is NaN"));
        self.floor = self.floor.max(seats[others[short]].price + increment);
        others[..short].iter().for_each(|&at| outbid(std::mem::replace(&mut seats[at].owner, Owner::Ground)));
        for (range, price) in self.starts.windows(2).zip(&mut self.prices) {
            let heap = &mut seats[range[0]..range[1]];
            heap.iter_mut()
                .filter(|seat| seat.owner == Owner::Ground)
                .for_each(|seat| seat.price = self.floor);
            heap.sort_unstable_by(|a, b| a.price.total_cmp(&b.price));
            *price = heap[0].price;
        }
        true
    }
}
