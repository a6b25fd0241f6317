from tools.layers import find_faults, read_imports


def faults_of(tmp_path, **modules):
    for name, source in modules.items():
        path = tmp_path.joinpath("game", *name.split("__")).with_suffix(".py")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(source, "utf-8")
    return find_faults(read_imports(tmp_path / "game"))


def test_an_import_upwards_is_found_even_inside_a_function(tmp_path):
    late = "def f():\n    from game.ui import app"
    modules = {"ui__app": "import game.support.errors", "support__errors": "", "level__a": late}
    assert faults_of(tmp_path, **modules) == ["level.a imports ui.app, from a higher layer."]
    assert faults_of(tmp_path, level__a="") == []


def test_a_circle_and_a_module_in_no_layer_are_found(tmp_path):
    (circle,) = faults_of(tmp_path, ui__a="from game.ui.b import x", ui__b="from game.ui import a")
    assert "circle" in circle
    assert "in no layer" in faults_of(tmp_path, novelty="")[0]
