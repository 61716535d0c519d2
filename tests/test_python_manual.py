import re
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_example_runs_as_shown(monkeypatch, capsys):
    [example] = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(), re.DOTALL)
    monkeypatch.chdir(ROOT)
    exec(example.replace("seconds=2", "generations=1, population=2"), {})
    *plans, breach = capsys.readouterr().out.splitlines()
    assert "depot" in plans[0]
    assert breach.startswith("No route serves")
