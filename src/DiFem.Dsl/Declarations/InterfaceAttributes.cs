namespace DiFem;

/// <summary>[u] = u⁺ − u⁻. A method may take (x, y, nx, ny). On the class, it is derived from the exact solution.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, Inherited = false)]
public sealed class ValueJumpAttribute : Attribute;

/// <summary>[β ∂u/∂n], with n from Minus to Plus. A method may take (x, y, nx, ny). On the class, it is derived.</summary>
[AttributeUsage(RoleTargets.MemberOrClass, Inherited = false)]
public sealed class FluxJumpAttribute : Attribute;

/// <summary>R ≥ 0 in [u] = R β⁻ ∂u⁻/∂n, which is added to any value jump.</summary>
[AttributeUsage(RoleTargets.Member, Inherited = false)]
public sealed class ContactResistanceAttribute : Attribute;
