package org.fovea.spark;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.spark.sql.ExperimentalMethods;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.And;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.If;
import org.apache.spark.sql.catalyst.expressions.Literal;
import org.apache.spark.sql.catalyst.expressions.PlanExpression;
import org.apache.spark.sql.catalyst.expressions.UserDefinedExpression;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.rules.Rule;
import scala.jdk.javaapi.CollectionConverters;

/**
 * Makes a filter test its other conditions before any that measures a file. Spark goes by the order
 * in which they were written, or for some sources by an order of its own. So {@code measured AND
 * other} becomes {@code other AND if(other, measured, false)}, which no order can undo.
 */
final class CheapFiltersFirst extends Rule<LogicalPlan> {
  /** These rules run last, and need no extension. */
  static void addTo(SparkSession spark) {
    ExperimentalMethods methods = spark.experimental();
    synchronized (methods) {
      List<Rule<LogicalPlan>> rules =
          new ArrayList<>(CollectionConverters.asJava(methods.extraOptimizations()));
      if (rules.stream().noneMatch(CheapFiltersFirst.class::isInstance)) {
        rules.add(new CheapFiltersFirst());
        methods.extraOptimizations_$eq(CollectionConverters.asScala(rules).toList());
      }
    }
  }

  @Override
  public LogicalPlan apply(LogicalPlan plan) {
    LogicalPlan below = plan.mapChildren(this::apply);
    return below instanceof Filter filter ? guarded(filter) : below;
  }

  private static Filter guarded(Filter filter) {
    List<Expression> all =
        CollectionConverters.asJava(filter.splitConjunctivePredicates(filter.condition()));
    List<Expression> cheap = all.stream().filter(each -> !measures(each)).toList();
    Optional<Expression> costly = all.stream().filter(each -> measures(each)).reduce(And::new);
    Optional<Expression> guard = cheap.stream().filter(each -> canRepeat(each)).reduce(And::new);
    if (costly.isEmpty()
        || guard.isEmpty()
        || (costly.get() instanceof If done && done.predicate().semanticEquals(guard.get()))) {
      return filter;
    }
    Expression last = new If(guard.get(), costly.get(), Literal.FalseLiteral());
    return new Filter(new And(cheap.stream().reduce(And::new).orElseThrow(), last), filter.child());
  }

  private static boolean measures(Expression condition) {
    return condition.exists(
        each -> each instanceof UserDefinedExpression && Schemas.isResult(each.dataType()));
  }

  /** Neither a random draw, nor a subquery, nor somebody else's function should run twice. */
  private static boolean canRepeat(Expression condition) {
    return condition.deterministic()
        && !condition.exists(
            each -> each instanceof PlanExpression || each instanceof UserDefinedExpression);
  }
}
