//! The paths that only large samples take, against counting sorted rows by hand.

use cv_core::classical::RankMethod;
use cv_core::simulate::Stream;
use cv_core::{Alternative, Confidence, Counts, Direction};
use cv_discrim::{AucVariance, Roc};
use cv_testkit::relative;

fn by_hand(mut rows: Vec<(f64, bool)>) -> Roc {
    rows.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let count = |tied: &[(f64, bool)]| {
        Counts::new(tied.len() as u64, tied.iter().filter(|row| row.1).count() as u64).unwrap()
    };
    Roc::from_grades(
        &rows.chunk_by(|a, b| a.0 == b.0).map(count).collect::<Vec<_>>(),
        Direction::HigherIsRiskier,
    )
    .unwrap()
}

fn assert_alike(ours: &Roc, expected: &Roc) {
    assert_eq!((ours.counts(), ours.auc(), ours.ks()), (expected.counts(), expected.auc(), expected.ks()));
    let error = |roc: &Roc| roc.auc_estimate(Confidence::default(), AucVariance::DeLong).unwrap().std_error;
    relative(error(ours), error(expected), 1e-12);
    let p = |roc: &Roc| roc.mann_whitney(Alternative::Greater, RankMethod::Normal).unwrap().p_value;
    assert_eq!(p(ours), p(expected));
}

#[test]
fn continuous_tied_and_mixed_scores_rank_as_by_hand() {
    type Shape = fn(f64) -> f64;
    let shapes: [(usize, Shape); 4] = [
        (2_200_000, |z| z),
        (300_000, |z| (3.0 * z).round()),
        (300_000, |z| (9000.0 * z).round()),
        (300_000, |z| z.max(0.0)),
    ];
    for (rows, shape) in shapes {
        let mut stream = Stream::new(1, 0);
        let scores: Vec<f64> = (0..rows).map(|_| shape(stream.normal()) + 0.0).collect();
        let defaults: Vec<bool> = (0..rows).map(|_| stream.uniform() < 0.02).collect();
        let groups: Vec<u16> = (0..rows).map(|_| stream.index(3) as u16).collect();
        let of = |keep: &dyn Fn(u16) -> bool| {
            by_hand((0..rows).filter(|&i| keep(groups[i])).map(|i| (scores[i], defaults[i])).collect())
        };
        assert_alike(
            &Roc::from_scores(&scores, &defaults, Direction::HigherIsRiskier).unwrap(),
            &of(&|_| true),
        );
        let split = Roc::by_group(&scores, &defaults, &groups, Direction::HigherIsRiskier).unwrap();
        assert_alike(split[1].as_ref().unwrap(), &of(&|group| group == 1));

        let halves: Vec<u16> = groups.iter().map(|group| group / 2).collect();
        let [whole, by_half, by_group] =
            Roc::whole_and_split(&scores, &defaults, [&halves, &groups], Direction::HigherIsRiskier).unwrap();
        assert_alike(whole[0].as_ref().unwrap(), &of(&|_| true));
        assert!(by_group == split && by_half[1] == split[2]);
    }
}
