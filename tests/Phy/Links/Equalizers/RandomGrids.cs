using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Links.Equalizers;

/// <summary>Small models with random matrices, and their dense form.</summary>
internal static class RandomGrids
{
    public static void Set(this ComplexBuffer values, int index, Complex value) => (values.Re[index], values.Im[index]) = ((float)value.Real, (float)value.Imaginary);

    public static void Fill(GridMatrix matrix, ref RandomStream random, params int[] offsets)
    {
        foreach (int offset in offsets)
        {
            for (int row = Math.Max(0, -offset); row < Math.Min(matrix.Size, matrix.Size - offset); row++)
            {
                matrix.Diagonal(offset).Set(row, random.NextComplexGaussian() * (offset == 0 ? 1 : 0.4));
            }
        }
    }

    public static Matrix<Complex> Dense(this GridMatrix matrix) => Matrix<Complex>.Build.Dense(matrix.Size, matrix.Size, (row, column) => matrix[row, column]);

    public static GridMatrix ToGrid(this Matrix<Complex> dense)
    {
        var matrix = new GridMatrix(dense.RowCount);
        foreach ((int row, int column, Complex value) in dense.EnumerateIndexed().Where(entry => entry.Item3 != 0))
        {
            matrix.Diagonal(column - row).Set(row, value);
        }

        return matrix;
    }

    /// <summary>Adds senders of whose points nothing is known, and draws what was received.</summary>
    public static GridModel Populate(this GridModel model, ref RandomStream random, int senders, params int[] offsets)
    {
        for (int number = 0; number < senders; number++)
        {
            var sender = new GridSender(model.Points, model.Antennas) { Number = number, Power = 1 };
            foreach (GridMatrix channel in sender.Channels)
            {
                Fill(channel, ref random, offsets);
            }

            sender.Variance.AsSpan(0, model.Points).Fill(1);
            model.Senders.Add(sender);
        }

        for (int index = 0; index < model.Antennas * model.Points; index++)
        {
            model.Received[index / model.Points].Set(index % model.Points, 1.5 * random.NextComplexGaussian());
        }

        return model;
    }
}
