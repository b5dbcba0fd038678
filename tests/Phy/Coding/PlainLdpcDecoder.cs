using NetSim.Phy.Coding.Ldpc;

namespace NetSim.Phy.Tests.Coding;

/// <summary>The textbook decoder, one edge at a time and in double precision.</summary>
internal static class PlainLdpcDecoder
{
    public static double[] Posteriors(LdpcCode code, float[] llrs)
    {
        int[][] rows = code.Graph.Matrix.Rows;
        double[] posterior = [.. llrs.Select(llr => (double)llr)];
        double[][] messages = [.. rows.Select(row => new double[row.Length])];
        for (int iteration = 0; iteration < code.Iterations; iteration++)
        {
            double[] seen = code.Layered ? posterior : [.. posterior];
            foreach ((int[] row, double[] message) in rows.Zip(messages))
            {
                double[] incoming = [.. row.Select((column, edge) => seen[column] - message[edge])];
                for (int edge = 0; edge < row.Length; edge++)
                {
                    double[] others = [.. incoming[..edge], .. incoming[(edge + 1)..]];
                    double update = code.MinSumScale is { } scale
                        ? scale * others.Min(Math.Abs) * others.Aggregate(1, (sign, llr) => sign * Math.Sign(llr))
                        : 2 * Math.Atanh(others.Aggregate(1.0, (product, llr) => product * Math.Tanh(llr / 2)));
                    posterior[row[edge]] += update - message[edge];
                    message[edge] = update;
                }
            }

            if (rows.All(row => row.Count(column => posterior[column] < 0) % 2 == 0))
            {
                break;
            }
        }

        return posterior;
    }
}
