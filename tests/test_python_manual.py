import re
from pathlib import Path

import matplotlib.pyplot as plt
import pypdf

import wasteplan

MANUAL = (Path(__file__).parent.parent / "docs" / "python.md").read_text()


def test_the_examples_run_as_shown(monkeypatch, tmp_path, capsys):
    program = "\n".join(re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL))
    monkeypatch.chdir(tmp_path)
    plt.switch_backend("agg")
    exec(program.replace("seconds=2", "generations=2, population=6"), names := {})
    plt.close()

    drawn = names["chart"].collections[0].get_offsets().tolist()
    assert drawn == [[plan.values["cost"], plan.values["impact"]] for plan in names["front"].plans]
    assert len(drawn) > 1
    assert (tmp_path / "villages.png").read_bytes().startswith(b"\x89PNG")
    assert "Villages" in pypdf.PdfReader(tmp_path / "villages.pdf").pages[0].extract_text()
    assert capsys.readouterr().out.startswith("No route serves")


def test_the_manual_lists_just_the_names_that_are_exported():
    section = MANUAL.partition("## The names")[2].partition("\n## ")[0]
    first_cells = " ".join(re.findall(r"^\| (`.*?) \|", section, re.MULTILINE))
    assert sorted(re.findall(r"`(\w+)", first_cells)) == sorted(wasteplan.__all__)
