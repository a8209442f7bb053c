//! One of several even shares of the cases, for a job array.

use std::str::FromStr;

#[derive(Clone, Copy)]
pub(super) struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    pub(super) fn is_whole(self) -> bool {
        self.count == 1
    }

    /// What sets its files apart from the others'.
    pub(super) fn suffix(self) -> String {
        if self.is_whole() { String::new() } else { format!("-{}-of-{}", self.index, self.count) }
    }

    pub(super) fn of<T>(self, items: Vec<T>) -> Vec<T> {
        items.into_iter().skip(self.index - 1).step_by(self.count).collect()
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.split_once('/')
            .and_then(|(index, count)| Some(Shard { index: index.parse().ok()?, count: count.parse().ok()? }))
            .filter(|shard| (1..=shard.count).contains(&shard.index))
            .ok_or("write it as i/n, with i from 1 to n")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shards_partition_the_cases() {
        let shards = ["1/3", "2/3", "3/3"].map(|shard| shard.parse::<Shard>().unwrap().of((0..7).collect()));
        assert_eq!(shards, [vec![0, 3, 6], vec![1, 4], vec![2, 5]]);
        assert!("0/3".parse::<Shard>().is_err() && "4/3".parse::<Shard>().is_err());
    }
}
