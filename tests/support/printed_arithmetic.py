"""Works out a formula as the report prints it, with numbers and units, in kN and m."""

import ast
import math
import operator
import re

_UNITS = {"N/mm²": 1e3, "kNm/m": 1, "kNm²": 1, "kNm": 1, "kN/m": 1, "kN": 1, "mm": 1e-3, "m": 1}
_UNITS |= {"cm²": 1e-4, "cm³": 1e-6, "cm⁴": 1e-8, "cm⁶": 1e-12}
_SIGNS = {"−": "-", "·": "*", "²": "**2", "^": "**", "√3": "sqrt(3)", "√": "sqrt", "π": repr(math.pi), "∞": "1e300"}
_FUNCTIONS = {"min": min, "max": max, "abs": abs, "sqrt": math.sqrt}
_OPERATORS = {ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.Div: operator.truediv}
_OPERATORS |= {ast.Pow: operator.pow, ast.USub: operator.neg}


def value_of(text):
    text = re.sub(rf"([\d.]+|∞) ({'|'.join(_UNITS)})(?![a-z])", lambda m: f"{m[1]} * {_UNITS[m[2]]}", text)
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", text)
    for sign, python in _SIGNS.items():
        text = text.replace(sign, python)
    return _worked_out(ast.parse(text, mode="eval").body)


def _worked_out(node):
    match node:
        case ast.BinOp():
            return _OPERATORS[type(node.op)](_worked_out(node.left), _worked_out(node.right))
        case ast.UnaryOp():
            return _OPERATORS[type(node.op)](_worked_out(node.operand))
        case ast.Call():
            return _FUNCTIONS[node.func.id](*map(_worked_out, node.args))
    return node.value
