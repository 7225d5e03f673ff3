namespace PdeBinaries.Products;

/// <summary>The direction of an option.</summary>
public enum OptionType
{
    /// <summary>Gains when the price is high.</summary>
    Call,

    /// <summary>Gains when the price is low.</summary>
    Put,
}

/// <summary>A side of a level. The level itself belongs to the side that is named.</summary>
public enum Side
{
    /// <summary>At or above the level.</summary>
    Above,

    /// <summary>At or below the level.</summary>
    Below,
}

/// <summary>When the holder may exercise.</summary>
public enum ExerciseStyle
{
    /// <summary>At expiry only.</summary>
    European,

    /// <summary>At any time up to expiry.</summary>
    American,

    /// <summary>On listed dates and at expiry.</summary>
    Bermudan,
}

/// <summary>When a one-touch or a rebate pays.</summary>
public enum PaymentTime
{
    /// <summary>At the touch.</summary>
    AtHit,

    /// <summary>At expiry.</summary>
    AtExpiry,
}

internal static class Signs
{
    public static double Sign(this OptionType type) => type == OptionType.Call ? 1 : -1;

    public static double Sign(this Side side) => side == Side.Above ? 1 : -1;
}
