"""`wayout parameters`: the keys of --set."""

from game.cli import options, terminal


def list_parameters(model: options.Model = None) -> None:
    """List the parameters, with a model's values."""
    from game.models import DEFAULT_MODEL, MODELS, Parameters
    from game.support.fields import choose, show

    values = MODELS[choose(model or DEFAULT_MODEL, MODELS, 'option: "model"')]
    lines = {key: f"{key} = {show(value)}" for key, value in values}
    width = max(map(len, lines.values()))
    # Valid TOML, so that lines can be pasted into a scenario.
    terminal.say("[parameters]")
    for key, line in lines.items():
        terminal.say(f"{line:{width}}  # {Parameters.model_fields[key].description}")
