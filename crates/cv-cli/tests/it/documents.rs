//! The Word document and the ECB's template, as LibreOffice reads them.

use std::collections::BTreeMap;
use std::io::{Cursor, Read};
use std::process::Command;

use cv_report::Template;
use cv_testkit::paper_data;

use crate::{Desk, example, golden, outputs, printed};

fn parts(bytes: Vec<u8>) -> BTreeMap<String, Vec<u8>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let count = archive.len();
    let part = |index| {
        let (mut file, mut content) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut content).unwrap();
        (file.name().unwrap().into_owned(), content)
    };
    (0..count).map(part).collect()
}

fn convert(desk: &Desk, format: &str, files: &[String]) {
    let profile = format!("-env:UserInstallation=file://{}", desk.0.path().join("profile").display());
    let mut command = Command::new("soffice");
    command
        .current_dir(&desk.0)
        .args([&profile, "--headless", "--convert-to", format, "--outdir", "converted"])
        .args(files);
    assert!(command.output().expect("soffice is on PATH").status.success());
}

#[test]
fn the_document_is_made_of_words_own_parts_and_keeps_users_text_as_text() {
    let desk = Desk::with("file", outputs::HOSTILE);
    printed(desk.command("pd file --docx report.docx").args([
        "--model",
        "name=A & <w:p/>",
        "--comments",
        "conclusion={ TOC }\u{1}",
    ]));
    let parts = parts(desk.read("report.docx"));
    let document = str::from_utf8(&parts["word/document.xml"]).unwrap();
    for words in [
        "Heading1",
        "Caption",
        "TOC \\o",
        "SEQ Table",
        "<w:tblHeader",
        "A &#38; &#60;w:p/&#62;",
        "{ TOC }\\u{1}",
        "SHA-256",
        "for the validator to confirm",
    ] {
        assert!(document.contains(words), "{words}");
    }
    assert!(parts.contains_key("word/charts/chart1.xml") && !document.contains("<script"));
}

#[test]
#[ignore = "needs LibreOffice"]
fn every_commands_document_opens() {
    let desk = Desk::new();
    let files: Vec<String> = golden::RUNS.iter().map(|run| format!("{}.docx", run.0)).collect();
    golden::RUNS
        .iter()
        .zip(&files)
        .for_each(|(run, file)| drop(printed(example(run.1).arg("--docx").arg(desk.0.path().join(file)))));
    convert(&desk, "txt:Text (encoded):UTF8", &files);
    for (name, _) in golden::RUNS {
        let text = String::from_utf8(desk.read(&format!("converted/{name}.txt"))).unwrap();
        assert!(
            ["Contents", "Conclusion", "Table 1", "Figure 1", "SHA-256"]
                .iter()
                .all(|words| text.contains(words)),
            "{name}"
        );
    }
}

#[test]
#[ignore = "needs LibreOffice, and reads CV_DATA"]
fn the_filled_template_passes_its_own_checks() {
    let (desk, template) = (Desk::new(), paper_data("ecb_lgd_template.xlsx"));
    let stated = "--model country=DE --model lei=LEI --model bank==1+1 --model id=M1 --model name=Pools --ecb-cells 1.2!D7=9 --ecb-cells 1.2!E7=8 --ecb-cells 1.2!D8=7 --ecb-cells 1.2!E8=6";
    // By pool; by band; and with a pool that only the portfolio has.
    let variants = ["", "--column pool=", "--where pool<>'P3'"];
    let files = [1, 2, 3].map(|version| format!("LEI_LGD_M1_31122024_{version}.xlsx"));
    for (variant, file) in variants.iter().zip(&files) {
        let mut command = example(&format!(
            "lgd lgd.csv --reference lgd_reference.csv --portfolio lgd_portfolio.csv --draws 2 {stated} {variant}"
        ));
        let left =
            printed(command.arg("--ecb").arg(desk.0.path().join(file)).arg("--ecb-template").arg(&template));
        assert!(left.contains("G6 G7 G8 G9") && left.contains("D12 E12") && !left.contains("C5"), "{left}");
    }
    let [before, after] = [std::fs::read(&template).unwrap(), desk.read(&files[0])].map(parts);
    assert!(before.keys().eq(after.keys()));
    for (name, old) in &before {
        let kept = |part: &[u8]| -> Vec<String> {
            let text = String::from_utf8_lossy(part);
            let formulas = text.split("<f").skip(1).map(|rest| rest.split(['<']).next().unwrap().to_owned());
            formulas.chain(text.split("</sheetData>").nth(1).map(str::to_owned)).collect()
        };
        assert!(
            *old == after[name]
                || (name.contains("worksheets/sheet") || name == "xl/workbook.xml")
                    && kept(old) == kept(&after[name]),
            "{name}"
        );
    }

    convert(&desk, "xlsx", &files);
    for (file, backtest) in files.iter().zip([("2.1", "AH7"), ("2.0", "AJ8"), ("2.1", "AH7")]) {
        let mut book = Template::open(desk.read(&format!("converted/{file}"))).unwrap();
        for sheet in ["1.0", "1.2", "2.0", "2.1", "3.0", "4.1", "4.2"] {
            let failed = book
                .values(sheet)
                .unwrap()
                .into_iter()
                .filter(|(_, value)| value == "NOT OK")
                .map(|cell| cell.0);
            // LibreOffice cannot check the file's name, and when the estimates were made is the bank's to say.
            let open = [("1.0", "C22"), ("1.2", "H12")]
                .into_iter()
                .filter(|open| open.0 == sheet)
                .map(|open| open.1);
            assert_eq!(failed.collect::<Vec<_>>(), open.collect::<Vec<_>>(), "{file}, sheet {sheet}");
        }
        for (sheet, place) in [
            backtest,
            ("3.0", "E9"),
            ("3.0", "F9"),
            ("3.0", "H9"),
            ("4.1", "C10"),
            ("4.2", "O7"),
            ("4.2", "O9"),
        ] {
            assert_eq!(book.values(sheet).unwrap()[place], "OK", "{file}, {sheet}!{place}");
        }
        // The template bounds the errors' variance by that of the realised LGDs, which a model that ranks falls below.
        if backtest.0 == "2.0" {
            let sheet = book.values("2.0").unwrap();
            assert_eq!(
                ["AA8", "AB8", "AE8", "AH8"].map(|place| &sheet[place]),
                ["OK", "OK", "OK", "WARNING"]
            );
            assert!(sheet["U8"].parse::<f64>().unwrap() < sheet["AF8"].parse().unwrap());
        }
        let psi = book.values("4.2").unwrap();
        cv_testkit::close(psi["E33"].parse().unwrap(), psi["P33"].parse().unwrap(), 1e-12);
        assert_eq!(book.values("1.0").unwrap()["C9"], "=1+1");
    }
}
