//! Ranks and concordance against SciPy and against counting every pair.

use cv_core::Confidence;
use cv_core::ranks::Association::*;
use cv_core::ranks::{Concordance, mid_ranks, sort_keys, to_key};
use cv_core::simulate::Stream;
use cv_testkit::{Oracle, awkward_columns, close, finite_or_error, relative, seeded};
use proptest::prelude::*;

#[test]
fn association_agrees_with_scipy() {
    for case in Oracle::load("core").cases("association") {
        let pairs = Concordance::new(&case.numbers("x"), &case.numbers("y")).unwrap();
        for (measure, key) in [
            (KendallTauB, "tau_b"),
            (SomersOverPairsUntiedInX, "somers_x"),
            (SomersOverPairsUntiedInY, "somers_y"),
        ] {
            close(pairs.value(measure).unwrap(), case.number(key), 1e-14);
        }
        assert_eq!(mid_ranks(&case.numbers("x")).unwrap(), case.numbers("ranks"));
    }
}

/// The delta method's variance is Σ count·(∂value/∂count)², here by central differences.
#[test]
fn standard_errors_follow_the_delta_method() {
    let table = [[20, 9, 1], [8, 30, 12], [2, 11, 25]].map(|row| row.map(|count: u64| count * 10_000));
    for measure in [KendallTauA, KendallTauB, SomersOverPairsUntiedInX, SomersOverPairsUntiedInY] {
        let term = |cell: usize| {
            let moved = |by: i64| {
                let mut table = table;
                table[cell / 3][cell % 3] = table[cell / 3][cell % 3].saturating_add_signed(by);
                Concordance::from_table(&table).unwrap().value(measure).unwrap()
            };
            table[cell / 3][cell % 3] as f64 * ((moved(1) - moved(-1)) / 2.0).powi(2)
        };
        let estimate =
            Concordance::from_table(&table).unwrap().estimate(measure, Confidence::default()).unwrap();
        relative(estimate.std_error, (0..9).map(term).sum::<f64>().sqrt(), 1e-6);
    }
}

#[test]
fn keys_sort_whatever_their_shape() {
    let shapes: [fn(&mut Stream) -> f64; 5] = [
        Stream::normal,
        Stream::uniform,
        |s| s.index(7) as f64,
        |_| 1.0,
        |s| if s.index(9) == 0 { 1e300 * s.normal() } else { 1.0 + 1e-12 * s.uniform() },
    ];
    for (shape, size) in
        shapes.into_iter().flat_map(|shape| [0, 900, 70_000, 300_000].map(|size| (shape, size)))
    {
        let mut stream = Stream::new(1, size);
        let mut values: Vec<f64> = (0..size).map(|_| shape(&mut stream)).collect();
        let mut keys: Vec<u64> = values.iter().map(|&value| to_key(value)).collect();
        sort_keys(&mut keys);
        values.sort_unstable_by(f64::total_cmp);
        assert!(keys.into_iter().eq(values.into_iter().map(to_key)));
    }
}

#[test]
fn nothing_panics() {
    for (x, y) in awkward_columns().iter().flat_map(|x| awkward_columns().into_iter().map(move |y| (x, y))) {
        finite_or_error(
            Concordance::new(x, &y).and_then(|pairs| pairs.estimate(KendallTauB, Confidence::default())),
        );
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn tau_counts_every_pair(rows in prop_oneof![Just(4), Just(60), Just(9000)].prop_flat_map(|n| prop::collection::vec((0..n, 0..n), 2..400))) {
        let net: i32 = rows.iter().flat_map(|a| rows.iter().map(move |b| i32::signum((a.0 - b.0) * (a.1 - b.1)))).sum();
        let (x, y): (Vec<f64>, Vec<f64>) = rows.iter().map(|&(x, y)| (f64::from(x), f64::from(y))).unzip();
        close(Concordance::new(&x, &y).unwrap().value(KendallTauA).unwrap(), f64::from(net) / (x.len() * (x.len() - 1)) as f64, 1e-15);
    }
}

/// Rows and tables are counted in unrelated ways.
#[test]
fn many_rows_stand_as_their_table_does() {
    let (mut stream, mut table) = (Stream::new(1, 0), vec![vec![0; 400]; 300]);
    let draw = |_| {
        let x = stream.index(300);
        let y = x + stream.index(100);
        table[x][y] += 1;
        (x as f64, y as f64)
    };
    let (x, y): (Vec<f64>, Vec<f64>) = (0..300_000).map(draw).unzip();
    let [rows, cells] = [Concordance::new(&x, &y), Concordance::from_table(&table)]
        .map(|pairs| pairs.unwrap().estimate(KendallTauB, Confidence::default()).unwrap());
    relative(rows.value, cells.value, 1e-14);
    relative(rows.std_error, cells.std_error, 1e-12);
}

/// Ids in a few ascending runs are counted out if they are close and sorted if not, and others are dealt.
#[test]
fn each_id_is_visited_once_with_its_rows_however_the_file_is_ordered() {
    const IDS: u64 = 30_000;
    let orders: [fn(u64) -> u64; 3] = [|row| row % IDS, |row| row % IDS * 1_000_003, |row| row * 7919 % IDS];
    for id_of in orders {
        let ids: Vec<u64> = (0..5 * IDS / 2).map(id_of).collect();
        let mut expected = std::collections::BTreeMap::<u64, Vec<u32>>::new();
        // Tags that fall with the row must be put in order.
        let tag = |row: usize| (ids.len() - row) as u32;
        (0..ids.len()).rev().for_each(|row| expected.entry(ids[row]).or_default().push(tag(row)));
        let visit = |all: &mut Vec<Vec<u32>>, visits: &[cv_core::ranks::Visit]| {
            all.push(visits.iter().map(|visit| visit.1).collect())
        };
        let (mut found, mut expected) = (
            cv_core::ranks::fold_by_id(&ids, tag, Vec::new, visit).concat(),
            Vec::from_iter(expected.into_values()),
        );
        [&mut found, &mut expected].into_iter().for_each(|tags| tags.sort());
        assert_eq!(found, expected);
    }
}
