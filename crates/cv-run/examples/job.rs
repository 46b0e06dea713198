//! Runs a job that is written as JSON.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let job: cv_run::Job =
        serde_json::from_str(r#"{ "command": "pd", "file": "testdata/examples/loans.csv", "rho": 0.05 }"#)?;
    job.run()?.summary.iter().for_each(|line| println!("{}: {}", line.verdict, line.text));
    Ok(())
}
