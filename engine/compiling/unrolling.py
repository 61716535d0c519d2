"""A loop over functions that is written out when it is compiled, so that it costs nothing when it runs."""

from collections.abc import Callable, Mapping
from typing import Any

from numba import typeof, types
from numba.core import cgutils
from numba.core.typing import signature as signature_of
from numba.extending import intrinsic


def unrolled(
    functions: Mapping[int, Callable[..., float]], use: Callable[[Any, int, float], float]
) -> Callable[[Any, tuple[Any, ...]], float]:
    """For compiled code: `call(target, arguments)` sums `use(target, key, function(*arguments))`."""

    @intrinsic
    def call(typing_context: Any, target: Any, arguments: Any) -> Any:
        def typed(function: Any, *given: Any) -> tuple[Any, Any]:
            return typeof(function), typing_context.resolve_function_type(typeof(function), given, {})

        callees = {key: typed(function, *arguments) for key, function in functions.items()}
        user = typed(use, target, types.int64, types.float64)

        def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            total, given = context.get_constant(types.float64, -0.0), cgutils.unpack_tuple(builder, values[1])
            for key, (callee, called) in callees.items():
                result = context.get_function(callee, called)(builder, given)
                result = context.cast(builder, result, called.return_type, types.float64)
                handed = (values[0], context.get_constant(types.int64, key), result)
                total = builder.fadd(total, context.get_function(*user)(builder, handed))
            return total

        return signature_of(types.float64, target, arguments), generate

    return call  # type: ignore[return-value]
