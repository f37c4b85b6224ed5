import csv
import json

import pytest

from gaseqpy.cli import main
from tests.formats.samples import MECHANISM, argon, with_a_broken_record


def listed(capsys, *words):
    assert main(["species", "--json", *words]) == 0
    return json.loads(capsys.readouterr().out)


def test_species_as_json(capsys):
    assert listed(capsys, "carbon dioxide")["species"][0] == {
        "name": "CO2",
        "composition": {"C": 1, "O": 2},
        "phase": "gas",
        "molar_mass": pytest.approx(0.04401, rel=1e-4),
        "T_min": 200,
        "T_max": 20000,
        "cp_298": pytest.approx(37.135, abs=0.01),
        "h_298": pytest.approx(-393_510, abs=10),
        "s_298": pytest.approx(213.79, abs=0.01),
    }
    assert listed(capsys, "H2(L)")["species"][0]["h_298"] is None
    assert len(listed(capsys, "--database", "gri30")["species"]) == 53


def test_a_files_reading_report_goes_to_the_warnings(tmp_path, capsys):
    (tmp_path / "therm.dat").write_text(with_a_broken_record(argon("ARGON")))
    answer = listed(capsys, "--database", str(tmp_path / "therm.dat"))
    assert [one["name"] for one in answer["species"]] == ["ARGON"]
    assert any("line 6: BROKEN was skipped" in warning for warning in answer["warnings"])


def test_species_as_text(capsys):
    assert main(["species", "isooctane"]) == main(["species", "unobtainium"]) == 0
    printed = capsys.readouterr().out
    assert "C8H18,isooctane" in printed
    assert "No species matches 'unobtainium'" in printed


def test_kp_with_a_rate(capsys):
    assert main(["kp", "O2 = O", "--at", "3000K", "--rate", "1e15", "-1", "118kcal/mol", "--units", "gaseq"]) == 0
    lines = capsys.readouterr().out.splitlines()
    assert lines[0] == "O2 = 2 O"
    assert float(lines[3].split()[1]) == pytest.approx(0.0128, rel=0.02)
    assert "118.00" in next(line for line in lines if line.startswith("Forward rate (1/s)"))


def test_table_as_csv(tmp_path):
    out = tmp_path / "co.csv"
    assert main(["table", "CO", "--from", "1200K", "--to", "1300K", "--points", "2", "--csv", str(out)]) == 0
    first, _ = csv.DictReader(out.read_text("utf-8-sig").splitlines())
    assert float(first["h − h(298) (kJ/mol)"]) == pytest.approx(28.44, abs=0.02)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["kp", "O2 = 2 O", "--at", "3000"], "--at: 3000 needs a unit"),
        (["kp", "O2 = 2 O", "--rate", "1", "0", "500"], "--rate: 500 needs a unit"),
        (["table", "methan"], "Did you mean CH4"),
        (["table", "CO", "--points", "1e9"], "--points"),
        (["species", "--database", "missing.dat"], "no such file"),
    ],
)
def test_bad_input_is_named(words, message, capsys):
    assert main(words) == 1
    assert message in capsys.readouterr().err


def test_kp_of_a_mechanism_with_each_source_of_thermo_data(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    thermo, reactions = MECHANISM.split("REACTIONS")
    (tmp_path / "whole.inp").write_text(MECHANISM)
    (tmp_path / "chem.inp").write_text(f"REACTIONS{reactions}")
    (tmp_path / "therm.dat").write_text(thermo)
    for arguments, source in (
        ("whole.inp", "whole.inp"),
        ("chem.inp --thermo therm.dat", "therm.dat"),
        ("chem.inp", "NASA Glenn"),
        ("whole.inp --database nasa", "NASA Glenn"),
    ):
        assert main(["kp", *arguments.split(), "--csv", "out.csv"]) == 0
        for text in (capsys.readouterr().out, (tmp_path / "out.csv").read_text(encoding="utf-8")):
            assert f"4 with a reverse rate. Thermo data: {source}." in text
            assert ("not the mechanism's own" in text) == (source == "NASA Glenn")
    assert main(["kp", "chem.inp", "--xlsx", "chem.inp"]) == 1
    assert main(["kp", "missing.inp"]) == 1
    assert "no such file" in capsys.readouterr().err
