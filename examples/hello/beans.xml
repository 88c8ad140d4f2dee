<beans>
  <bean id="phrases" class="./greeter#English"/>
  <bean id="greeter" class="./greeter#Greeter" autowire="constructor">
    <property name="excitement" value="${excitement:1}"/>
  </bean>
</beans>
