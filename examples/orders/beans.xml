<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xmlns:c="http://www.springframework.org/schema/c"
       xmlns:p="http://www.springframework.org/schema/p"
       xmlns:tx="http://www.springframework.org/schema/tx">

  <!-- The application. Constructors are filled by type. -->
  <bean id="api" class="./src/order-api#OrderApi" autowire="constructor"/>
  <bean id="orders" class="./src/order-service#OrderService" autowire="constructor"/>
  <bean id="store" class="./src/sql-order-store#SqlOrderStore" autowire="constructor" init-method="createTables"/>

  <!-- One for each request. The singletons above hold a proxy that finds the current one. -->
  <bean id="requestLog" class="./src/request-log#RequestLog" scope="request" destroy-method="write"
        c:logger-ref="logger" c:request="#{scopes.request}" c:response="#{scopes.response}">
    <aop:scoped-proxy/>
  </bean>

  <bean id="logger" class="pino" factory-method="pino">
    <constructor-arg>
      <map>
        <entry key="name" value="orders"/>
        <entry key="level" value="${log.level:info}"/>
      </map>
    </constructor-arg>
  </bean>

  <!-- HTTP. The server listens once every bean is ready, and drains before any is destroyed. -->
  <bean id="scopes" class="beanwire/web#WebScopes"/>
  <bean id="server" class="node:http" factory-method="createServer">
    <constructor-arg>
      <bean factory-bean="scopes" factory-method="listener" c:handler-ref="api"/>
    </constructor-arg>
  </bean>
  <bean id="http" class="beanwire/web#ServerLifecycle"
        c:server-ref="server" c:port="${http.port:8080}" c:host="${http.host:127.0.0.1}"/>

  <!-- Each call of the service is one transaction, which any throw rolls back. -->
  <bean id="jdbc" class="beanwire/sql#JdbcTemplate" p:dataSource-ref="dataSource"/>
  <bean id="transactionManager" class="beanwire/sql#DataSourceTransactionManager" p:dataSource-ref="dataSource"/>
  <tx:advice id="transactions">
    <tx:attributes>
      <tx:method name="find*" read-only="true"/>
      <tx:method name="*"/>
    </tx:attributes>
  </tx:advice>
  <aop:config>
    <aop:advisor advice-ref="transactions" pointcut="bean(orders)"/>
  </aop:config>

  <beans profile="default,dev">
    <bean id="dataSource" class="beanwire/sql#PGliteDataSource"/>
    <bean id="sampleStock" class="./src/sample-stock#SampleStock" autowire="constructor" init-method="load">
      <property name="stock">
        <map>
          <entry key="tea" value="10"/>
          <entry key="jam" value="3"/>
        </map>
      </property>
    </bean>
  </beans>

  <beans profile="prod">
    <!-- pg takes the password from PGPASSWORD where the URL has none. -->
    <bean id="pool" class="pg#Pool" destroy-method="end">
      <constructor-arg>
        <map>
          <entry key="connectionString" value="${database.url:postgres://localhost/orders}"/>
          <entry key="max" value="${database.connections:10}"/>
          <entry key="idleTimeoutMillis" value="60000"/>
          <entry key="application_name" value="orders"/>
        </map>
      </constructor-arg>
    </bean>
    <bean id="dataSource" class="beanwire/sql#PgDataSource" p:pool-ref="pool"/>
  </beans>
</beans>
